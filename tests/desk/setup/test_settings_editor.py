import json

import yaml

from builder.model.site import Fetch, Heartbeat
from tests.desk.setup.pages import HOST, NEXT, RIVER, SITE_PAGES, UNATTENDED, beside
from tests.office import AREA, CITY, ROOT, gauge


def test_what_is_on_by_an_empty_key_stays_on_until_it_is_turned_off(office, officer):
    office.write("site.yaml", "fetch: {}  # 気象庁\nheartbeat: {command: beat}\n")
    settings = officer.go(UNATTENDED).press(NEXT, {"heartbeat.minutes": "10"}).desk.settings
    assert (settings.fetch, settings.heartbeat) == (Fetch(), Heartbeat(minutes=10, command="beat"))
    officer.go(UNATTENDED).press(NEXT, {"heartbeat": []})
    assert "止められません" in officer.text
    settings = officer.go(UNATTENDED).press(NEXT, {"fetch": []}).desk.settings
    assert (settings.fetch, settings.heartbeat.command) == (None, "beat")


def test_no_form_can_set_or_show_a_command(office, officer):
    office.write("site.yaml", {"publish_command": "secret", "heartbeat": {"command": "secret"}})
    before = (office.content / "site.yaml").read_bytes()
    tree = {"publish_command": "other", "alert_command": "other", "heartbeat": {"command": "other"}}
    for page in SITE_PAGES:
        address, data = officer.go(page).form(NEXT)
        assert "secret" not in str(data)
        for key in ("tree", "opened"):
            officer.post(address, data | {key: json.dumps(tree), "publish_command": "other"})
            assert (office.content / "site.yaml").read_bytes() == before


def test_two_officers_keep_both_their_changes_or_are_told(office, officer):
    office.river(*(gauge(name, CITY, thresholds={"danger": "4.00"}) for name in ("上橋", "下橋")))
    danger = "stations.{}.thresholds.danger".format
    typed = ({danger(0): "4.10"}, {danger(1): "4.20"}, {danger(0): "4.30", "reading": "あおかわ"})
    first, second, third = (officer.go(RIVER).form("保存", fields) for fields in typed)

    def stored():
        river = officer.desk.content.timeline(AREA)[0]
        return [river.reading, *(str(gauge.threshold("danger")) for gauge in river.stations)]

    officer.post(*first).post(*second).post(*third)
    assert "ほかの人が「4.10」に変えました" in beside(officer, danger(0))
    assert stored() == ["", "4.10", "4.20"]
    officer.press("保存")
    assert stored() == ["あおかわ", "4.30", "4.20"]


def test_the_lines_to_paste_are_those_of_the_manual(officer):
    manual = (ROOT / "docs/tasks/hosting.md").read_text("utf-8")
    blocks = [yaml.safe_load(block.text) for block in officer.go(HOST).page.iter("pre")]
    assert len(blocks) == 3 and all(block["publish_command"] in manual for block in blocks)
    assert "Cache-Control" in officer.client.get(f"{HOST}/iis").text
