"""Reading JMA's telegrams, and writing our own."""

import csv
import random
import re
import shutil

import feedparser
import pytest
from lxml import etree

from benchmark import archive
from builder.sources.files import read_file
from tests.office import (
    CITY,
    ROOT,
    Office,
    broken_links,
    by,
    flood,
    gauge,
    shared,
    snapshot,
    station,
)

DEMO = ROOT / "content/bulletins/shonai/2.xml"


def koyoshi():
    return sorted(shared("jma/issued-koyoshi-2026").iterdir())


def pairs(text):
    return {name: int(level) for name, level in (pair.split("=") for pair in text.split())}


def test_levels_are_those_of_the_expected_table(office):
    with shared("jma/expected-levels.tsv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    office.copy(*(shared("jma") / row["file"] for row in rows)).build()
    for row in rows:
        record = read_file(
            "bulletins/a.xml", (shared("jma") / row["file"]).read_bytes()
        ).sourced.value
        built = office.json(f"bulletins/{record.area}/*-{row['serial']}/bulletin.json")
        stations = by("name", built["stations"])
        assert built["level"] == int(row["area_level"])
        assert stations == dict.fromkeys(stations, 0) | pairs(row["station_levels"])
        assert by("code", built["municipalities"]) == pairs(row["municipality_levels"])


def test_replaying_a_real_flood(office):
    assert [office.copy(path).levels()["05210"] for path in koyoshi()] == [
        2,
        3,
        4,
        5,
        5,
        5,
        2,
        2,
        0,
    ]
    assert [office.lookup(n)[4][1] for n in (4, 5)] == ["5（氾濫のおそれ）", "5（氾濫の確認）"]
    assert office.one("bulletins/*/*-5/bulletin.xml").read_bytes() == koyoshi()[4].read_bytes()
    assert "計画高水位等5.30m" in office.text("bulletins/*/*-5/index.html")
    grammar = etree.RelaxNG(etree.parse(shared("atom.rng")))
    for feed in office.out.rglob("feed.xml"):
        grammar.assertValid(etree.parse(feed))
    assert (
        feedparser.parse(office.one("feed.xml").read_bytes()).feed.updated
        == "2026-10-22T06:20:00+09:00"
    )


def test_every_sample_of_every_edition_builds_alone(tmp_path):
    samples = sorted(shared("jma").glob("samples-*/*.xml"))
    assert len(samples) > 20
    for path in samples:
        office = Office(tmp_path / path.stem).copy(path)
        office.build()
        built, text = office.json("*/*/*/[bn]*.json"), path.read_text("utf-8")
        assert f"<Title>{built['title']}</Title>" in text
        assert len(built["stations"]) == text.count("<HydrometricStationPart>")
        assert (
            not built["municipalities"]
            or max(m["level"] for m in built["municipalities"]) == built["level"]
        )
        assert broken_links(office.out) == []


def test_an_old_telegram_takes_its_level_from_its_name(office):
    office.copy(shared("jma/samples-2016/16_02_01_160628_VXKOii.xml")).build()
    built = office.bulletin(3)
    assert (built["level"], built["breakdown_known"]) == (3, False)
    assert by("key", built["stations"][0]["thresholds"], "value")["danger"] == "144.90"
    assert [v["value"] for v in built["stations"][1]["values"]] == ["46.00", None, None, None]
    assert "未計算" in office.text("bulletins/*/*/index.html")


def test_the_water_level_telegram_counts_in_the_status(office):
    office.copy(shared("jma/samples-2026/91_01_01_241031_VXSUii.xml"))
    assert office.levels() == {"04421": 2, "04424": 2}


def test_the_minimal_example_builds_as_it_stands(office):
    shutil.copytree(
        shared("examples/minimal"),
        office.content,
        dirs_exist_ok=True,
        copy_function=shutil.copyfile,
    )
    assert office.levels() == {"35208": 4}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("<Title>指定河川洪水予報", "<Title>震度速報", "This is “震度速報”"),
        ("<Report ", '<!DOCTYPE a [<!ENTITY e "x">]><Report ', "DOCTYPE"),
        ("<Serial>2<", "<Serial>弐<", "“弐” does not fit"),
        ("<Status>通常", "<Status>不明", "not one of the choices"),
        ("</Report>", "", "cut short"),
    ],
)
def test_a_bad_telegram_is_named_with_its_line(office, old, new, message):
    office.write("bulletins/a.xml", DEMO.read_text("utf-8").replace(old, new))
    assert re.search(rf"bulletins/a.xml:\d+: error: .*{message}.*\n +fix: ", office.build(status=1))
    assert not office.out.exists()


def test_a_main_text_without_its_stations_element_still_gives_the_level(office):
    office.write("bulletins/a.xml", re.sub("<Stations>.*</Stations>", "", DEMO.read_text("utf-8")))
    office.build()
    assert [s["level"] for s in office.bulletin(2)["stations"]] == [3, 2, 0, 0, 0]


def test_a_bare_cancellation_withdraws_the_area(office):
    text = re.sub(
        r"<Information.*</Information>|<Body.*</Body>", "", DEMO.read_text("utf-8"), flags=re.S
    )
    text = text.replace("<InfoType>発表", "<InfoType>取消").replace("<Serial>2", "<Serial>")
    office.copy(DEMO).write("bulletins/cancel.xml", text.replace("T12:20", "T12:40"))
    assert set(office.levels().values()) == {None}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp932", "utf-16"])
def test_a_telegram_saved_again_by_an_editor_gives_the_same_site(tmp_path, encoding):
    clean, saved = Office(tmp_path / "a").copy(DEMO), Office(tmp_path / "b")
    saved.write("bulletins/A.XML", DEMO.read_text("utf-8").replace("\n", "\r\n").encode(encoding))
    assert clean.levels() == saved.levels()
    assert snapshot(clean.out) == snapshot(saved.out)


def test_a_telegrams_own_thresholds_win_and_its_text_gets_ruby(office):
    river = next(archive.rivers(random.Random(1), 1))
    office.write(
        "bulletins/a.xml", archive.as_telegram(archive.bulletin(random.Random(1), river, 0), river)
    )
    first = river.stations[0]
    office.river(
        {"name": first.name, "reading": "よみ", "thresholds": {"danger": "99"}}, code=river.code
    ).build()
    assert by("key", office.bulletin(1)["stations"][0]["thresholds"], "value")["danger"] == str(
        first.thresholds.danger
    )
    assert f'の<ruby>{first.name}<rt aria-hidden="true">よみ</rt></ruby>基準観測所' in office.one(
        "bulletins/*/*/index.html"
    ).read_text("utf-8")


def test_a_threshold_of_discharge_at_a_level_station_keeps_its_unit_and_is_never_compared(office):
    both = gauge("上橋", CITY, thresholds={"danger": "4.00"}, other_thresholds={"advisory": "1"})
    office.river(both).issue(flood(1)).build()
    telegram = office.one("bulletins/*/*/bulletin.xml").read_bytes()
    again = Office(office.folder / "again")
    again.write("bulletins/a.xml", telegram)
    again.build()
    for site in (office, again):
        (built,) = site.bulletin(1)["stations"]
        assert by("name", built["thresholds"], "unit") == {"氾濫危険水位": "m"}
        assert by("name", built["other_thresholds"], "unit") == {"氾濫注意流量": "m³/s"}
        assert "氾濫注意流量1m³/s" in site.text("bulletins/*/*/index.html")
        assert site.lookup(1)[4][1] == ""


def test_jmas_sample_with_both_kinds_of_threshold(office):
    office.copy(*shared("jma/edition-2010").iterdir()).build()
    text = office.text("bulletins/*/*/index.html")
    assert "氾濫注意流量700.0m³/s" in text
    assert "氾濫危険水位3.8m" in text


def test_a_reading_of_discharge_is_not_held_against_thresholds_in_metres(office):
    office.river(gauge("上橋", CITY, quantity="水位"))
    office.issue(flood(1, 2, station("上橋", 2, "700", quantity="流量"))).build()
    assert office.bulletin(1)["stations"][0]["thresholds"] == []


def test_a_station_without_a_list_takes_the_municipalities_that_its_text_names(office):
    office.copy(shared("jma/samples-2026/16_12_01_260312_VXKOii.xml"))
    levels = office.levels(now="2025-09-18 15:00")
    # 八斗島, at level 5, has only its flood zone, which names three wards of さいたま市.
    assert (len(levels), levels["11100"], levels["13122"], levels["09208"]) == (54, 5, 5, 4)
    rows = {row[1].partition("レベル")[0]: row[2:] for row in office.lookup(5)[6:]}
    assert (rows["小山市"], rows["熊谷市"]) == (["-", "4"], ["5", "-"])
    page = office.text("bulletins/*/*/index.html")
    assert "氾濫特別警報/氾濫発生情報（氾濫水の予報）" in page and "見出し〔継続〕" in page
