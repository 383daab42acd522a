"""What readers and staff see when the evidence is incomplete, misdated or old."""

import csv
import re
import shutil
from datetime import timedelta

import feedparser
import pytest

from builder.model.times import parse_time
from tests.evidence import Evidence
from tests.office import (
    AREA,
    CITY,
    ROOT,
    SOON,
    VILLAGE,
    broken_links,
    flood,
    gauge,
    shared,
    snapshot,
    station,
    words,
)

IWAKUNI, YANAI, WAKI = "35208", "35212", "35321"
CASES = {
    "typed-then-telegram": (0, {IWAKUNI: (2, 2)}, ""),
    "serial-used-again": (3, {IWAKUNI: (4, 4, "disorder")}, "2.yaml.*3.yaml"),
    "cancelled-first": (0, {IWAKUNI: (0, 0)}, ""),
    "overflow-hides-a-town": (0, {IWAKUNI: (5, 5), WAKI: (5, 5)}, ""),
    "midnight-slip": (3, {IWAKUNI: (5, 5, "disorder")}, "3.yaml.*2.yaml"),
    "correction-of-old-serial": (0, {IWAKUNI: (5, 5)}, ""),
    "arrival-clears-a-neighbour": (0, {WAKI: (5, 5), IWAKUNI: (2, 2)}, ""),
    "station-level-left-out": (0, {WAKI: (4, 4)}, "下橋” has no level"),
    "prefix-not-first": (0, {IWAKUNI: (4, 4)}, ""),
    "station-spelling": (0, {"20207": (4, 4)}, ""),
    "ward-of-warned-city": (0, {"04100": (4, 4), "04104": (4, 4)}, ""),
    "old-municipal-code": (0, {"04216": (4, 4), "04423": (None, 4, "namesake")}, "two codes"),
    "phantom-river": (0, {IWAKUNI: (None, 4, "namesake")}, "two codes"),
    "excel-truncated-codes": (0, {YANAI: (4, 4)}, ""),
    "typo-in-a-drill": (3, {IWAKUNI: (5, 5)}, "headlin"),
    "typo-in-the-newest": (3, {IWAKUNI: (None, 5, "unread")}, "last known level 5"),
    "garbled-character": (0, {IWAKUNI: (4, 4)}, "2.xml:7: warning: A character"),
    "resent-in-full": (0, {IWAKUNI: (4, 4)}, ""),
    "correction-after-all-clear": (0, {IWAKUNI: (0, 0)}, ""),
    "all-clear-with-prefix": (3, {IWAKUNI: (2, 2, "contradiction")}, "part of it gives level 2"),
    "missed-all-clear": (0, {IWAKUNI: (4, 4, "overdue")}, "overdue"),
    "drill-wording-live": (1, {}, "reads as a drill"),
    "cancel-marks-the-wrong-one": (0, {IWAKUNI: (4, 4)}, ""),
    "import-lost-zero": (0, {"01210": (0, 0)}, ""),
}


def state(office, code=CITY):
    town = office.json(f"municipalities/{code}/status.json")
    assert town["uncertain"] == bool(town["doubts"])
    return town["level"], town["last_known_level"], *town["doubts"]


@pytest.mark.parametrize("case", CASES)
def test_the_reference_cases(office, case):
    status, states, message = CASES[case]
    folder = shared(f"cases/{case}")
    for path in folder.glob("content/*/*"):
        office.write(path.relative_to(folder / "content"), path.read_bytes())
    for path in folder.glob("stations.csv"):
        office.run("import-stations", path)
    now = "2026-12-20T12:00" if case == "missed-all-clear" else "2026-07-10T15:00"
    output = office.build(*["--keep-going"] * case.startswith("typo"), status=status, now=now)
    assert {code: state(office, code) for code in states} == states
    assert re.search(message, output)


def misdated(text, change):
    """Moves every time in the telegram, as a wrong clock or calendar would."""
    return re.sub(r"20\d\d-\d\d-\d\dT[^<]+", lambda m: change(parse_time(m[0])).isoformat(), text)


def later(text, minutes=20):
    pattern = r"(?<=<ReportDateTime>)[^<]+|(?<=<DateTime>)[^<]+Z"
    return re.sub(
        pattern, lambda m: (parse_time(m[0]) + timedelta(minutes=minutes)).isoformat(), text
    )


# Each takes the telegrams so far, and gives the files that the folder holds instead.
MISHAPS = {
    "none": lambda texts: texts,
    "emptied": lambda texts: [],
    "newest lost": lambda texts: texts[:-1],
    "only the newest kept": lambda texts: texts[-1:],
    "yesterday": lambda t: [*t[:-1], misdated(t[-1], lambda time: time - timedelta(days=1))],
    "last month": lambda t: [*t[:-1], misdated(t[-1], lambda time: time.replace(month=9))],
    "last year": lambda t: [*t[:-1], misdated(t[-1], lambda time: time.replace(year=2025))],
    "first one next year": lambda t: [misdated(t[0], lambda time: time.replace(year=2027)), *t[1:]],
    "cut short": lambda texts: [*texts[:-1], texts[-1][:3000]],
    "old one cut short": lambda texts: [texts[0][:3000], *texts[1:]],
    "typo in an old drill": lambda texts: [*texts, texts[0].replace("通常", "訓練")[:3000]],
    "sent twice": lambda texts: [*texts, texts[-1] + "\n"],
    "first one corrected": lambda texts: [
        *texts,
        later(texts[0], 1200).replace(">発表<", ">訂正<"),
    ],
}
HARMLESS = (
    "none",
    "only the newest kept",
    "old one cut short",
    "typo in an old drill",
    "sent twice",
    "first one corrected",
)


@pytest.mark.parametrize("published_first", [True, False])
@pytest.mark.parametrize("mishap", MISHAPS)
def test_a_real_flood_is_right_or_in_doubt_at_every_step(tmp_path, mishap, published_first):
    """The mishap comes with each telegram, or after the site has published it."""
    texts = [
        path.read_text("utf-8") for path in sorted(shared("jma/issued-koyoshi-2026").iterdir())
    ]
    true = [2, 3, 4, 5, 5, 5, 2, 2, 0]
    evidence = Evidence(tmp_path)

    def publish(files, now):
        shutil.rmtree(evidence.content / "bulletins", ignore_errors=True)
        for number, text in enumerate(files):
            evidence.write(f"bulletins/{number}.xml", text)
        return evidence.publish(now).towns()["05210"].state

    for step, level in enumerate(true, 1):
        now = parse_time(re.search("<ReportDateTime>([^<]+)", texts[step - 1])[1])
        if published_first or step == 1:
            assert publish(texts[:step], now) == (level, level, ())
        if step == 1:
            continue
        found = publish(MISHAPS[mishap](texts[:step]), now)
        if mishap in HARMLESS:
            assert found == (level, level, ()), step
        elif mishap == "newest lost" and not published_first:  # it never came, so nothing tells
            assert found == (true[step - 2], true[step - 2], ())
        elif mishap in ("yesterday", "last month", "last year") and not level:
            # An archive may begin with an all-clear, so the level stays up and staff are asked.
            assert found == (true[step - 2], true[step - 2], ())
            assert "the all-clear 第9号 is dated before it" in "".join(evidence.said())
        else:
            readable = published_first or mishap not in ("emptied", "cut short")
            assert found.doubts, step
            assert found.last_known >= (level if readable else true[step - 2]), step
        assert publish(texts[:step], now) == (level, level, ())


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
        assert (state(office), state(office, VILLAGE)) == (
            (None, 5, "missing"),
            (None, 0, "missing"),
        )
        assert len(list(office.out.glob("bulletins/*/*/index.html"))) == 2
        assert "警戒レベル5相当（最新か不明）青川" in office.text("index.html")
        assert broken_links(office.out) == []
    office.river().build("--forget", now=SOON)
    assert state(office) == (0, 0)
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
    assert (state(office), state(office, VILLAGE)) == ((None, 5, "missing"), (None, 0, "missing"))


def test_a_doubt_stands_beside_the_warning_in_every_output(office):
    office.river().issue(flood(1, 5), flood(2, 5, headlin="誤")).build(
        "--keep-going", status=3, now=SOON
    )
    town = f"municipalities/{CITY}"
    known = "7月10日1時10分発表の警戒レベル5相当です。いまは変わっているおそれがあります。"
    for name in (
        f"{town}/index.html",
        "index.html",
        "hayamihyo/index.html",
        f"rivers/{AREA}/index.html",
        f"rivers/{AREA}/*/index.html",
    ):
        page = office.page(name)
        parts = (
            ("5相当（最新か不明）", "7月10日1時10分", known[-18:]) if "hayami" in name else (known,)
        )
        assert all(part in words(page.find(".//main")) for part in parts), name
        assert page.find_class("lv5"), name
        assert page.xpath("//p[@class='doubt']/a[contains(@href, 'jma.go.jp')]"), name
    embed = office.text(f"{town}/embed.html")
    assert "5相当（最新か不明）命の危険直ちに安全確保！最新の状況を確認できません" in embed
    assert "7月10日1時10分" in embed
    assert "lastknownlevel" in office.text(f"{town}/en.html")
    assert "警戒レベル5相当（最新か不明）" in office.text("municipalities/index.html")
    badge = office.one(f"{town}/badge.svg").read_text("utf-8")
    assert all(
        part in badge
        for part in (
            "#0c000c",
            "5相当（最新か不明）</text>",
            "1時10分 発表",
            "変わっているおそれ。公式",
        )
    )
    row = list(csv.reader(office.one("status.csv").read_text("utf-8-sig").splitlines()))[1]
    assert row[3:5] == ["不明", "警戒レベル5相当（最新か不明）"]
    assert known in row[7]
    assert "jma.go.jp" in row[7]
    for name in ("index.html", "embed.html", "badge.svg"):
        assert "発表なし" not in office.one(f"municipalities/{VILLAGE}/{name}").read_text("utf-8")


def test_a_river_that_is_not_carried_is_never_calm(office):
    office.river().river(gauge("白橋", CITY, "35999"), code="2", name="白川", carried=False).build()
    for code, heading in ((CITY, "一部の川は対象外"), ("35999", "掲載対象外")):
        text = office.text(f"municipalities/{code}/index.html")
        assert heading in text
        assert "白川：このサイトに発表が載らない川があります" in text
        # A station of the river that is carried may say so of itself.
        assert "発表なし" not in text.replace("青川）レベル2以上の発表なし", "")
    assert "白川の発表は、このサイトには載りません" in office.text("index.html")
    assert "発表中の洪水予報はありません" not in office.text("rivers/2/index.html")


def test_a_wards_page_and_feed_tell_of_its_citys_bulletin(office):
    for code, name in (("04100", "仙台市"), ("04104", "仙台市太白区")):
        office.river(
            {"name": "橋", "municipalities": [{"code": code, "name": name}]},
            code=code,
            name=f"{name}川",
        )
    office.issue(flood(1, 4, station("橋", 4), area="04100")).build(now=SOON)
    assert "（仙台市への発表）" in office.text("municipalities/04104/index.html")
    assert "仙台市太白区：警戒レベル4相当" in office.one("municipalities/04104/feed.xml").read_text(
        "utf-8"
    )


def test_the_revision_follows_the_content_and_not_the_build(office):
    def revisions(now=SOON):
        office.build(now=now)
        names = ("latest.json", f"rivers/{AREA}/latest.json", f"municipalities/{CITY}/status.json")
        return [office.json(name)["revisions"][-1] for name in names]

    seen = []
    office.river()
    for record in (flood(1, 2), flood(1, 4), flood(1, 4, notice="注意")):
        office.write("bulletins/a.yaml", record)
        seen += revisions()
    assert revisions("2026-07-11 12:00") == seen[-3:]
    assert len({*seen, *revisions("2026-07-20 12:00")}) == 12


@pytest.mark.parametrize("issued", ["2026-07-10 01:10", "2026-07-10 01:30"])
def test_a_cancellation_changes_its_entry_in_the_feed(office, issued):
    def entries():
        office.build(now=SOON)
        return {e.id: e for e in feedparser.parse(office.one("feed.xml").read_bytes()).entries}

    office.river().issue(flood(1, 4))
    ((key, before),) = entries().items()
    office.issue(flood(1, 4, action="取消", issued=issued))
    after = entries()[key]
    assert after.updated > before.updated
    assert "取消" in after.title
    assert "解除ではありません" in after.summary


def test_only_the_withdrawn_bulletin_is_marked(office):
    office.river().issue(flood(1), flood(2, 3, action="取消"), flood(3, 4)).build(now=SOON)
    listed = office.page(f"rivers/{AREA}/*/index.html").find_class("entries")[0]
    assert ["取消" in words(item) for item in listed] == [False, True, False]


def test_what_touches_the_present_is_said_first_and_last_and_never_cut(office):
    for number in range(12):
        own = gauge(f"橋{number}", f"356{number:02}")
        office.river(own, code=f"r{number}", name=f"川{number}")
        office.issue(flood(1, 3, station(own["name"], 3), area=f"r{number}"))
    office.issue(flood(2, 4, station("橋0", 4), area="r0", draft=True))
    lines = [line for line in office.build(now=SOON).splitlines() if not line.startswith("Pages: ")]
    assert "012.yaml:1: warning: This is a draft" in lines[0]
    assert lines[-2].startswith("ATTENTION bulletins/012.yaml: This is a draft")
    assert "the public site has not changed" in lines[-1]
    assert sum(line.startswith("  level 3") for line in lines) == 12
    assert office.check().count("No reading (furigana) is given") == 1


def test_one_error_on_many_rows_is_told_once(office):
    rows = "".join(f"{AREA},青川,橋{number},高い\n" for number in range(30))
    (office.folder / "a.csv").write_text(
        f"区域コード,区域名,観測所名,氾濫危険水位\n{rows}", "utf-8"
    )
    output = office.run("import-stations", office.folder / "a.csv", status=1).output
    assert "a.csv:2: error: “高い” is not a number. (and 29 more: 3, 4," in output
    assert "1 error(s)" in output


def test_a_draft_goes_on_from_the_highest_serial_that_may_be_the_newest(office):
    office.river().issue(flood(1), flood(2, 3), flood(3, 4, issued="2026-07-09 03:10"))
    flags = ("--out", office.out, "--now", SOON, "--values", "上橋=欠測")
    assert "第4号, level 4" in office.run("new", *flags).output
    office.build(status=3, now=SOON)
    (office.content / "bulletins/002.yaml").unlink()
    output = office.run("new", *flags).output
    assert "第4号" in output
    assert "第3号 (level 4) is on the site, but its file is gone" in output


DEMO = (ROOT / "content/bulletins/shonai/2.xml").read_text("utf-8")


@pytest.mark.parametrize(
    ("old", "new", "status", "message"),
    [
        ("見込み", "見\ufffdみ", 0, "A character here was lost"),
        ("<Type>主文", "<Type>主\ufffd", 1, "Type is garbled"),
        ("志段味", "志太見", 0, "The river's file has no station “志太見”"),
    ],
)
def test_damage_within_a_well_formed_telegram(office, old, new, status, message):
    river = (ROOT / "content/rivers/shonai.yaml").read_text("utf-8")
    office.write("rivers/a.yaml", re.sub(r"(?m)^    code: .*\n", "", river))
    office.write("bulletins/a.xml", DEMO.replace(old, new))
    assert message in office.check(status=status)


def test_a_telegram_takes_the_place_of_what_was_typed_at_its_level(office):
    typed = flood(
        2, 3, area="850508000100", area_name="庄内川", issued="2026-07-10 12:20", stations=[]
    )
    resent = DEMO.replace("03:20:", "03:35:").replace("見込み", "見通し")
    assert resent.count("03:35:") == 1
    office.issue(typed).write("bulletins/a.xml", resent)
    office.write("bulletins/b.xml", DEMO)
    office.build(now=SOON)
    assert office.one("bulletins/*/*/bulletin.xml").read_text("utf-8") == resent
    assert "says something else" in office.issue(typed | {"level": 4}).build(status=1, now=SOON)


def test_an_all_clear_telegram_that_gives_a_level_is_shown_at_that_level(office):
    lifted = re.sub(
        "<Name>レベル３氾濫警報</Name><Code>3.", "<Name>レベル２氾濫注意報解除</Name><Code>10", DEMO
    )
    office.write("bulletins/a.xml", lifted)
    office.build(status=3, now=SOON)
    assert state(office, "21212") == (3, 3, "contradiction")
    assert "警戒レベル3相当の記載があります" in office.text("bulletins/*/*/index.html")
