import re
import shutil

from tests.office import SOON, VILLAGE, broken_links, flood, snapshot
from tests.pipeline.states import published_state
from tests.states import sure, unknown


def test_an_emptied_folder_stops_the_build_or_is_published_in_doubt_or_forgotten(office):
    office.river().issue(flood(1, 3), flood(2, 5)).write("site.yaml", {"publish_command": "exit 9"})
    office.build(now=SOON)
    before = snapshot(office.out)
    shutil.rmtree(office.content)
    office.content.mkdir()
    output = office.build("--publish", status=1, now=SOON)
    assert "第2号 (2026-07-10 02:10) is published as the newest" in output
    assert "Sending" not in output
    assert snapshot(office.out) == before
    for _ in range(2):
        office.build("--keep-going", status=3, now=SOON)
        assert (published_state(office), published_state(office, VILLAGE)) == (
            unknown("missing", last_known=5),
            unknown("missing", last_known=0),
        )
        assert len(list(office.out.glob("bulletins/*/*/index.html"))) == 2
        assert "警戒レベル5相当（最新か不明）青川" in office.text("index.html")
        assert broken_links(office.out) == []
    office.river().build("--forget", now=SOON)
    assert published_state(office) == sure(0)
    office.assert_same_as_fresh(now=SOON)


def test_a_loss_is_seen_in_a_site_of_the_first_release(office):
    office.river().issue(flood(1, 3), flood(2, 5)).build(now=SOON)
    old = office.one("status.json").read_text("utf-8")
    newer = "last_known_level|doubts|through|updated_at|action|issuers|stations|lost"
    old = re.sub(rf',"({newer})":(\[.*?\]|[^,}}]*)|,"municipalities":{{.*?}}', "", old)
    office.one("status.json").write_text(old, "utf-8")
    office.build(now=SOON, status=0)
    office.one("status.json").write_text(old, "utf-8")
    (office.content / "bulletins/001.yaml").unlink()
    office.build("--keep-going", status=3, now=SOON)
    assert (published_state(office), published_state(office, VILLAGE)) == (
        unknown("missing", last_known=5),
        unknown("missing", last_known=0),
    )
