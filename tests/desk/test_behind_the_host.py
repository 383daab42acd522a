"""The desk of an office that lacks what another has published."""

from tests.agency import eventually
from tests.hosting.machines import publish
from tests.office import VILLAGE, flood, gauge
from tests.officer import Officer, open_desk

AHEAD = "このパソコンにない内容があります"


def test_it_says_so_before_issuing_and_does_not_call_a_good_send_failed(machines, monkeypatch):
    monkeypatch.setenv("HAYAMI_LANG", "ja")
    publish(machines.first.river(gauge("白橋", VILLAGE), code="2", name="白川"))
    second = machines.copy_of_first()
    publish(machines.first.issue(flood(1, 5)))
    with open_desk(second.folder) as opened:
        officer = Officer(*opened)
        eventually(lambda: AHEAD in officer.go("/real/").text)
        assert "最新です" not in officer.text
        officer.go("/real/start/2/flood/next").draft({"values:白橋": "4.2 4.3"}).issue()
        assert "公開しました" in officer.text and AHEAD in officer.text
        assert "公開サイトは古いまま" not in officer.go("/real/").text
    assert (machines.state()[1], machines.state(VILLAGE)[1]) == (5, 4)
