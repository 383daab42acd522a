import pytest

from tests.officer import SEND, Officer, open_desk


@pytest.fixture
def officer(office, monkeypatch):
    """At the desk of an office that has the default river, and a host to send to."""
    monkeypatch.setenv("HAYAMI_LANG", "ja")
    office.river(offices=[{"name": "青川事務所", "contact": "電話 000"}])
    office.write("site.yaml", {"publish_command": SEND})
    with open_desk(office.folder) as opened:
        yield Officer(*opened)
