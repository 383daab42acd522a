import re

import pytest

from tests.agency import SHONAI, TELEGRAMS, eventually, running
from tests.watch.fetching import run_fetch

NEW_CODE = "850508009900"


def recoded(name, lifted=False):
    """A telegram of 庄内川 under a code that the site does not know."""
    text = TELEGRAMS[name].decode().replace(SHONAI, NEW_CODE).replace("庄内川", "新庄内川")
    if lifted:
        text = re.sub("<Body.*</Body>", "", text, flags=re.S).replace("<Serial>2", "<Serial>3")
        text = re.sub("【警戒レベル.*?】", "", text).replace("T12:20", "T12:50")
        text = re.sub(
            "<Name>レベル３氾濫警報</Name><Code>3.",
            "<Name>レベル２氾濫注意報解除</Name><Code>10",
            text,
        )
    return text.encode()


@pytest.fixture
def one_town(office, agency):
    """A site whose only river covers 土岐市, one of the many municipalities of 庄内川."""
    (office.content / "rivers/a.yaml").unlink()
    return office.river({"name": "上橋", "municipalities": [{"code": "21212", "name": "土岐市"}]})


def states(office):
    output = office.build(now="2026-07-10 13:00")
    towns = office.json("status.json")["municipalities"]
    return {town["code"]: (town["level"], *town["doubts"]) for town in towns}, output


def test_a_warning_for_one_of_our_municipalities_is_kept_whatever_its_code(one_town, agency):
    agency.files |= {"/1.xml": recoded("shonai/2"), "/2.xml": TELEGRAMS["nishiki/lower-3"]}
    agency.announce("/2.xml", "/1.xml")
    assert "1 new" in run_fetch(one_town)
    towns, output = states(one_town)
    assert towns["21212"] == (3,)
    assert (
        f"ATTENTION bulletins/_unfollowed/{NEW_CODE}/1.xml: 新庄内川 ({NEW_CODE}) is not" in output
    )

    # It is followed to its all-clear. Its other municipalities do not become the site's own.
    elsewhere = (
        TELEGRAMS["shonai/2"]
        .replace(b"21212", b"21214")
        .replace("土岐市".encode(), "可児市".encode())
    )
    agency.files |= {"/3.xml": recoded("shonai/2", lifted=True), "/4.xml": elsewhere}
    agency.announce("/4.xml", "/3.xml")
    assert "1 new" in run_fetch(one_town)
    towns, output = states(one_town)
    assert (towns["21212"], towns["23100"]) == ((0,), (None, "not_carried"))
    assert "ATTENTION" not in output
    agency.files["/5.xml"] = elsewhere.replace(SHONAI.encode(), NEW_CODE.encode())
    agency.announce("/5.xml")
    assert "0 new" in run_fetch(one_town)


def test_the_watcher_alerts_staff_to_an_area_that_it_does_not_follow(one_town, agency):
    agency.files["/1.xml"] = recoded("shonai/2")
    agency.announce("/1.xml")
    settings = {"fetch": {"feed": f"{agency.url}/extra.xml"}, "sample": True}
    one_town.write("site.yaml", settings | {"alert_command": "echo $HAYAMI_ALERT >> alerts"})
    with running(one_town, "fetch", "--watch", "--interval", "1"):
        eventually(lambda: (one_town.folder / "alerts").exists())
        eventually(lambda: (one_town.folder / "alerts").read_text() == "unfollowed\n")


def test_an_unfollowed_flood_that_has_ended_comes_with_its_all_clear(one_town, agency):
    agency.files |= {"/1.xml": recoded("shonai/2"), "/2.xml": recoded("shonai/2", lifted=True)}
    agency.announce("/2.xml", "/1.xml")
    assert run_fetch(one_town).index("2.xml") < 50
    assert states(one_town)[0]["21212"] == (0,)
