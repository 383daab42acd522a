"""QR codes, as inline SVG."""

import re
from functools import lru_cache
from typing import Any, cast

import zxingcpp
from markupsafe import Markup

_DARK_RUN = re.compile(b"\0+")


@lru_cache(maxsize=256)  # an area's records print the same addresses
def link_qr(url: str) -> Markup:
    """As small as it can be, with as much correction of errors as that size holds."""
    return _drawn(url)


def wall_qr(url: str) -> Markup:
    """Paper on a wall gets marked, so its code corrects more errors."""
    return _drawn(url, ec_level="M")


def _drawn(url: str, **options: str) -> Markup:
    """A stroke for each run of dark modules, which takes half the bytes of the library's own SVG."""
    code = zxingcpp.create_barcode(url, zxingcpp.BarcodeFormat.QRCode, **options)
    image = code.to_image()  # a byte for each module, within a light margin
    size = image.shape[0]
    strokes = []
    pen_x = pen_y = 0
    for run in _DARK_RUN.finditer(bytes(cast(Any, image))):
        y, x = divmod(run.start(), size)
        length = len(run[0])
        strokes.append(f"m{x - pen_x} {y - pen_y}h{length}")
        pen_x, pen_y = x + length, y
    path = f'<path stroke="#000" d="M0 .5{"".join(strokes)}"/>'
    return Markup(f'<svg viewBox="0 0 {size} {size}">{path}</svg>')
