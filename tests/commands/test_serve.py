import re

import httpx

from tests.agency import eventually, running
from tests.office import CITY, flood


def test_serve_previews_drafts_and_errors_and_keeps_out_of_the_site(office):
    office.river()
    with (
        running(office, "serve", "--port", "0") as line,
        httpx.Client(base_url=re.search(r"http\S+", line)[0]) as client,
    ):
        first = client.get("/.preview/build").text
        office.issue(flood(1, 4, draft=True))
        eventually(lambda: client.get("/.preview/build").text != first)
        eventually(lambda: "【下書き】青川レベル４" in client.get(f"/municipalities/{CITY}/").text)
        office.issue(flood(2, 9))
        eventually(lambda: "bulletins/001.yaml:6: error" in client.get("/").text)
        assert client.get("/%2e%2e/%2e%2e/memory").status_code == 404
        assert client.get("/", headers={"Host": "other.example"}).status_code == 403
    assert not office.out.exists()
