import io

import pytest
import zxingcpp
from PIL import Image

from builder.render.qr import link_qr, wall_qr


@pytest.mark.parametrize("draw", [link_qr, wall_qr])
@pytest.mark.parametrize("url", ["https://flood.example.jp/", "https://example.jp/避難?a=1&b='2'"])
def test_a_picture_of_the_code_leads_to_its_address(page, draw, url):
    page.set_content(f'<div style="width:300px">{draw(url)}</div>')
    picture = Image.open(io.BytesIO(page.locator("svg").screenshot()))
    code = zxingcpp.read_barcode(picture)
    assert code.text == url
    assert code.ec_level != "L", "a code of this size has room to correct more errors"
