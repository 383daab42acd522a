import pytest

from tests.officer import Officer, open_desk


@pytest.fixture
def officer(office, monkeypatch):
    monkeypatch.setenv("HAYAMI_LANG", "ja")
    office.river(offices=[{"name": "青川事務所", "contact": "電話 000"}])
    with open_desk(office.folder) as opened:
        yield Officer(*opened)
