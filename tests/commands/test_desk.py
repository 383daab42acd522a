import re

import httpx

from tests.agency import running


def test_the_command_listens_on_loopback_and_a_second_start_finds_the_first(office):
    with running(office.river(), "desk", "--port", "0", "--no-open") as said:
        address = re.search(r"http://127\.0\.0\.1:\d+/", said)[0]
        assert "青川" in httpx.get(address, follow_redirects=True).text
        assert f"{address}drill/" in office.spawn("desk", "--no-open", "--drill").stdout
