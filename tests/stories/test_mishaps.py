import csv
import re
import shutil
from datetime import timedelta

import pytest

from builder.model.times import parse_time
from tests.evidence import Evidence
from tests.office import AREA, CITY, SOON, VILLAGE, flood, shared, words
from tests.pipeline.states import published_state
from tests.states import in_doubt, unknown

IWAKUNI, YANAI, WAKI = "35208", "35212", "35321"
CASES = {
    "typed-then-telegram": (0, {IWAKUNI: (2, 2)}, ""),
    "serial-used-again": (3, {IWAKUNI: in_doubt("disorder", level=4)}, "2.yaml.*3.yaml"),
    "cancelled-first": (0, {IWAKUNI: (0, 0)}, ""),
    "overflow-hides-a-town": (0, {IWAKUNI: (5, 5), WAKI: (5, 5)}, ""),
    "midnight-slip": (3, {IWAKUNI: in_doubt("disorder", level=5)}, "3.yaml.*2.yaml"),
    "correction-of-old-serial": (0, {IWAKUNI: (5, 5)}, ""),
    "arrival-clears-a-neighbour": (0, {WAKI: (5, 5), IWAKUNI: (2, 2)}, ""),
    "station-level-left-out": (0, {WAKI: (4, 4)}, "下橋” has no level"),
    "prefix-not-first": (0, {IWAKUNI: (4, 4)}, ""),
    "station-spelling": (0, {"20207": (4, 4)}, ""),
    "ward-of-warned-city": (0, {"04100": (4, 4), "04104": (4, 4)}, ""),
    "old-municipal-code": (
        0,
        {"04216": (4, 4), "04423": unknown("namesake", last_known=4)},
        "two codes",
    ),
    "phantom-river": (0, {IWAKUNI: unknown("namesake", last_known=4)}, "two codes"),
    "excel-truncated-codes": (0, {YANAI: (4, 4)}, ""),
    "typo-in-a-drill": (3, {IWAKUNI: (5, 5)}, "headlin"),
    "typo-in-the-newest": (3, {IWAKUNI: unknown("unread", last_known=5)}, "last known level 5"),
    "garbled-character": (0, {IWAKUNI: (4, 4)}, "2.xml:7: warning: A character"),
    "resent-in-full": (0, {IWAKUNI: (4, 4)}, ""),
    "correction-after-all-clear": (0, {IWAKUNI: (0, 0)}, ""),
    "all-clear-with-prefix": (
        3,
        {IWAKUNI: in_doubt("contradiction", level=2)},
        "part of it gives level 2",
    ),
    "missed-all-clear": (0, {IWAKUNI: in_doubt("overdue", level=4)}, "overdue"),
    "drill-wording-live": (1, {}, "reads as a drill"),
    "cancel-marks-the-wrong-one": (0, {IWAKUNI: (4, 4)}, ""),
    "import-lost-zero": (0, {"01210": (0, 0)}, ""),
}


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
    assert {code: published_state(office, code) for code in states} == states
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
