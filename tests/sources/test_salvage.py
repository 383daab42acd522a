"""What is told of a record that cannot be read."""

import json

import pytest

from builder.sources.files import read_file
from builder.sources.salvage import salvage
from tests.office import AREA, CITY, SOON, flood


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("type：洪水予報\narea: '12'\nserial: 第３号 # 注\nstatus: 訓練\n: [", ("12", "flood", True, 3)),
        ("{type: water_level, area: 12, serial: 2,\n x}", ("12", "water_level", False, 2)),
        ("area: 12\nserial: 1", ("12", "", False, 0)),
        ("area: 12\nserial: 1\nstatus: drill\n---\narea: 12\nserial: 2\n", ("12", "", False, 0)),
        ("<Report><Control><Status>訓練</Status></Control><EventID>12</EventID><Serial>4<", ("12", "", True, 4)),
        ("area: 12\n# 'https://a.example/20260710052000_0_VXKO55_050000.xml'\n", ("12", "flood", False, 0)),
    ],
)  # fmt: skip
def test_only_what_is_certain_is_taken_from_an_unreadable_file(text, expected):
    found = salvage(text)
    assert (found.area, found.kind, found.drill, found.serial) == expected


KEYS = {"type": "flood_fighting", "area": "12", "serial": "3", "station": "上橋", "stage": "準偏"}
PLAIN = "".join(f"{key}: {value}\n" for key, value in KEYS.items())
WHOLE, AREA_ALONE = ("12", "flood_fighting", 3, False), ("12", "", 0, False)
TEXTS = {
    "quoted keys": ("".join(f'"{key}": "{value}"\n' for key, value in KEYS.items()), WHOLE),
    "indented": ("".join(f"  {line}\n" for line in PLAIN.splitlines()), WHOLE),
    "JSON": (json.dumps({"gauge": {"area": "9", "status": "drill"}} | KEYS), WHOLE),
    "flow after a comment": ("# 注\n{" + PLAIN.replace("\n", ", ") + "}", WHOLE),
    "in a list": (json.dumps([KEYS]), WHOLE),
    "anchors": ("x: &a 12\n" + PLAIN.replace("12", "*a").replace("3", "&b 3"), WHOLE),
    "tags": (PLAIN.replace("3", "!!int 3"), WHOLE),
    "values below their keys": (PLAIN.replace(": ", ":\n  "), WHOLE),
    "keys in prose": (PLAIN + 'notice: "前回は\nstatus: drill\narea: 9\n"\n', WHOLE),
    "a key twice, alike": (PLAIN + "'area': 12\n", WHOLE),
    "a key twice, unlike": (PLAIN + "status: drill\n'status': normal\n", WHOLE),
    "two areas": (PLAIN + "'area': 13\n", ("", *WHOLE[1:])),
    "a list for a value": (PLAIN + "area: [12, 13]\n", ("", *WHOLE[1:])),
    "two documents": (PLAIN + "status: drill\n---\ntype: flood\narea: 12\n", AREA_ALONE),
    "an empty second document": (f"---\n{PLAIN}---\n", WHOLE),
    "cut within the area": ("type: flood\nserial: 3\narea: 1", ("", "flood", 3, False)),
    "not YAML": (PLAIN.replace("area", '"area"') + "x: [\n", WHOLE),
    "a tag that is no text": (PLAIN + "x: !%ED%A0%80 y\n", WHOLE),
    "too deep": (PLAIN + "x: " + "[" * 5000 + "]" * 5000, WHOLE),
}
HEAD = "<EventID>12</EventID><InfoKind>指定河川洪水予報</InfoKind><Serial>3</Serial>"
TELEGRAM = f"<Report><Control><Status>通常</Status></Control><Head>{HEAD}</Head></Report>"
HEADLINE = '<Headline><Information type="予報区域"><Item><Areas><Area><Code>34</Code></Area></Areas></Item></Information></Headline>'
TELEGRAMS = {
    "prefixes": (TELEGRAM.replace("<", "<j:").replace("<j:/", "</j:").replace(">", ' xmlns:j="j">', 1), "12"),
    "a comment": (TELEGRAM.replace("<Status>", "<!-- <Status>訓練</Status> --><Status>"), "12"),
    "references": (TELEGRAM.replace("12", "&#49;<![CDATA[2]]>"), "12"),
    "the headline's code": (TELEGRAM.replace("</Head>", f"{HEADLINE}</Head>"), "34"),
    "cut short": (TELEGRAM[:-12], "12"),
}  # fmt: skip


def told(name, text):
    unread = read_file(f"bulletins/{name}", text.encode()).unread
    return unread.area, unread.kind, unread.serial, unread.drill


@pytest.mark.parametrize(("text", "expected"), TEXTS.values(), ids=TEXTS)
def test_a_bad_record_is_told_by_its_own_keys_however_they_are_written(text, expected):
    assert told("a.yaml", text) == expected


@pytest.mark.parametrize(("text", "area"), TELEGRAMS.values(), ids=TELEGRAMS)
def test_a_bad_telegram_is_told_by_its_elements(text, area):
    assert told("a.xml", text) == (area, "flood", 3, False)


@pytest.mark.parametrize(
    ("more", "draft"),
    [
        ('"draft": "true"\n', True),
        ("# a draft\ndraft: true", True),
        ("draft: true\nx: [\n", True),
        ('notice: "\ndraft: true\n"\n', False),
        ("draft: true\n'draft': false\n", False),
        ("draft: true\n  draft: false\n", False),
        ("draft: true\nDraft: false\n", False),
        ("draft: true\n---\ntype: flood\n", False),
    ],
)
def test_a_bad_record_is_a_draft_only_by_its_own_key(more, draft):
    assert read_file("bulletins/a.yaml", (PLAIN + more).encode()).draft == draft


def test_a_record_under_a_name_that_is_not_read_is_not_passed_over():
    assert told("a.json", json.dumps(KEYS)) == WHOLE
    assert not read_file("rivers/a.json", b'{"type": "FeatureCollection"}').unread


def test_a_slip_in_a_notice_with_quoted_keys_leaves_the_level_in_no_doubt(office):
    office.river().issue(flood(1, 4), TEXTS["quoted keys"][0].replace("12", AREA))
    assert office.levels("--keep-going", status=3, now=SOON)[CITY] == 4
