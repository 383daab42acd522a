"""A standby from an empty folder, and the first office's return."""

import json
import shutil

import pytest
import yaml

from builder.problems import limits
from tests.hosting.machines import publish
from tests.office import AREA, flood, shared, snapshot
from tests.states import sure

THEN = "2026-07-10T15:00"


def empty(machines):
    office = machines.office("standby")
    shutil.rmtree(office.content)
    return office


def assert_same_site(machines, standby, now):
    standby.build(now=now)
    theirs, ours = snapshot(machines.first.out), snapshot(standby.out)
    assert [
        path for path in theirs.keys() | ours.keys() if theirs.get(path) != ours.get(path)
    ] == []


@pytest.mark.parametrize("sample", [True, False])
def test_a_standby_builds_the_same_site_byte_for_byte(machines, sample):
    first = machines.first.demonstration()
    (first.content / "map.hayami.json").unlink()
    settings = yaml.safe_load((first.content / "site.yaml").read_bytes())
    del settings["base_url"]
    machines.configure(first, **settings | {"sample": sample, "alert_command": "exit 1"})
    attachment = {"file": "attachments/overflow-sketch.png", "title": "図", "alt": "浸水の図"}
    first.issue(
        flood(
            1, 4, headline="Null", notice="{青川|あおかわ}の**注意**：\n\n  - 一行目\n  - #二行目"
        ),
        flood(1, 3, action="訂正", headline="【訓練】ではありません", status="通常"),
        {"type": "attachments", "area": "850508000100", "serial": 2, "issued": "2026-07-10 12:20"}
        | {"attachments": [attachment]},
    )
    first.build("--publish", now=THEN)
    standby = empty(machines)
    assert (
        "To publish from this machine, add publish_folder or"
        in standby.run("catch-up", machines.url).output
    )
    assert "command" not in (standby.content / "site.yaml").read_text("utf-8")
    assert_same_site(machines, standby, THEN)

    def endings(office):
        return sorted(path.suffix for path in office.content.glob("bulletins/*/*.*"))

    assert endings(standby).count(".xml") == endings(first).count(".xml") == 3
    copied = snapshot(standby.content)
    assert "Nothing was copied" in standby.run("catch-up").output
    assert snapshot(standby.content) == copied


def test_a_real_flood_comes_back_as_its_own_telegrams(machines):
    telegrams = sorted(shared("jma/issued-koyoshi-2026").iterdir())
    machines.first.copy(*telegrams).build("--publish", now="2026-10-22T07:00")
    standby = empty(machines)
    standby.run("catch-up", machines.url)
    assert_same_site(machines, standby, "2026-10-22T07:00")
    assert len(list(standby.content.glob("bulletins/*/*.xml"))) == len(telegrams)


def test_the_first_office_comes_back_and_nothing_of_its_own_is_touched(machines):
    first = machines.first.issue(flood(1, 2), flood(3, 3, draft=True))
    publish(first)
    standby = empty(machines)
    standby.run("catch-up", machines.url)
    machines.configure(standby.river(code="2", name="白川", stations=[]))
    publish(standby.issue(flood(2, 5)))
    before = snapshot(first.content)
    assert "2 file(s) copied" in first.run("catch-up").output
    after, register = snapshot(first.content), f"register/{AREA}.jsonl"
    assert after[register].startswith(before.pop(register))
    assert before.items() <= after.items()
    publish(first)
    assert machines.state() == sure(5)


def test_neither_a_files_name_nor_its_comments_are_published(machines):
    text = yaml.dump(flood(1, 2), allow_unicode=True) + "# 内線は秘密です\n"
    machines.first.write("bulletins/秘密.yaml", text)
    publish(machines.first)
    assert not any("秘密".encode() in data for data in snapshot(machines.host).values() if data)


def test_a_sample_is_never_copied_into_a_real_site(machines):
    publish(machines.configure(machines.first, sample=True).issue(flood(1, 5)))
    real = machines.configure(machines.office("real"))
    assert "is a sample" in real.run("catch-up", status=2).output
    assert not list(real.content.glob("*/*"))


def edit(path, change):
    data = json.loads(path.read_bytes())
    change(data)
    path.write_text(json.dumps(data))


def record(data):
    return data["files"][0]["record"]


NEWEST = f"bulletins/{AREA}/20260710-0210-2"
DAMAGE = {
    "another area": ("source.json", lambda data: record(data).update(area="../../x")),
    "another time": ("source.json", lambda data: record(data).update(issued="2026-07-11 1:00")),
    "a draft": ("source.json", lambda data: record(data).update(draft="true")),
    "a local file": (
        "source.json",
        lambda data: record(data).update(attachments=[{"file": "site.yaml", "title": "a"}]),
    ),
    "no record": ("source.json", lambda data: data.update(files=[3])),
    "too large": ("source.json", lambda data: data.update(filler=" " * 2 * limits.FILE_BYTES)),
    "an attachment elsewhere": (
        "bulletin.json",
        lambda data: data.update(attachments=[{"file": "../../x.png"}]),
    ),
}


@pytest.mark.parametrize(("name", "change"), DAMAGE.values(), ids=DAMAGE)
def test_a_bad_record_on_the_host_is_named_and_holds_back_no_other(machines, name, change):
    publish(machines.first.issue(flood(1, 2), flood(2, 5)))
    edit(machines.host / NEWEST / name, change)
    standby = empty(machines)
    assert f"{machines.url}{NEWEST}/: " in standby.run("catch-up", machines.url, status=3).output
    assert [path.name[:15] for path in standby.folder.rglob("2026*")] == ["20260710-0110-1"]


def test_no_command_layout_or_feed_is_taken_and_no_page_lands_outside(machines):
    publish(machines.first)
    keys = {
        "publish_command": "exit 1",
        "fetch": {"feed": machines.url},
        "base_url": "http://a.example/",
    }
    edit(machines.host / "standby.json", lambda data: data["settings"].update(keys))
    standby = empty(machines)
    standby.run("catch-up", machines.url)
    assert yaml.safe_load((standby.content / "site.yaml").read_bytes()) == {
        "base_url": machines.url,
        "publisher": "青川事務所",
        "confirm": True,
    }
    shutil.rmtree(standby.content)
    edit(machines.host / "standby.json", lambda data: data.update(pages={"../layouts/a": "# a"}))
    assert "standby.json: " in standby.run("catch-up", machines.url, status=1).output
    assert not list(standby.content.iterdir())


def test_a_link_does_not_lead_a_record_out_of_the_folder(machines):
    publish(machines.first.issue(flood(1, 2)))
    standby = machines.office("standby")
    (outside := standby.folder / "outside").mkdir()
    (standby.content / f"bulletins/{AREA}").symlink_to(outside)
    assert "outside the content folder" in standby.run("catch-up", machines.url, status=3).output
    assert not list(outside.iterdir())


def test_a_host_without_a_site_and_a_folder_without_an_address_are_told_so(machines):
    assert "does not have this file" in machines.first.run("catch-up", status=1).output
    assert "hayami catch-up URL" in machines.office("bare").run("catch-up", status=2).output
