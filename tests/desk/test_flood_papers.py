"""One button saves a flood for the files."""

import csv
import io
import zipfile
from contextlib import closing

import pypdfium2
import pytest

from tests.flood_reports import facts, report, stays, upper, verdicts
from tests.office import AREA, CITY, SOON, TOWN, flood, gauge, snapshot
from tests.officer import SEND, Officer, open_desk
from tests.register.records import fighting

RED = "990000000200"
CONTACT = {"offices": [{"name": "青川事務所", "contact": "電話 000"}]}
TAKER = "宿直の乙"


@pytest.fixture(autouse=True)
def _in_japanese(monkeypatch):
    monkeypatch.setenv("HAYAMI_LANG", "ja")


def saved(officer, river):
    (link,) = (
        officer.go("/real/")
        .follow("洪水の保存")
        .page.xpath(f"//a[@class='button'][contains(., '{river}')]/@href")
    )
    with zipfile.ZipFile(io.BytesIO(officer.client.get(link).data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def rows(data):
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"), newline="")))


def issue_and_call(officer, area, act, typed):
    """Each takes an hour, and the city is telephoned as soon as it has gone out."""
    officer.go(f"/real/start/{area}/{act}").draft(typed).issue()
    officer.desk.clock.passes(-55)
    officer.press("confirm:東市役所", {"who": "当番A", "taker:東市役所": TAKER})
    officer.desk.clock.passes(55)


def test_a_typed_flood_on_two_rivers_gives_each_its_report_and_its_papers(office):
    office.river(gauge("上橋", CITY, TOWN), **CONTACT)
    office.river(gauge("赤橋", CITY), code=RED, name="赤川", **CONTACT)
    office.write("site.yaml", {"publish_command": SEND})
    office.write("recipients.yaml", '- {name: 東市役所, phone: "000-000-0000"}')
    rain = {"rain_text": "雨が続きます。"}
    with open_desk(office.folder) as opened:
        officer = Officer(*opened)
        for area, act, typed in (
            (AREA, "flood/next", {"values:上橋": "2.50 3.20 4.10"} | rain),
            (RED, "flood/next", {"values:赤橋": "2.10 2.30"} | rain),
            (
                AREA,
                "flood_fighting/next",
                {"station": "上橋", "stage": "dispatch", "values:": "3.60"},
            ),
            (AREA, "flood/next", {"values:上橋": "4.20 3.90"} | rain),
            (AREA, "flood/lift", {"values:上橋": "1.90 1.50"} | rain),
        ):
            issue_and_call(officer, area, act, typed)
        red = saved(officer, "赤川")
    office.build(browser=True, now=SOON)
    with open_desk(office.folder, browser=True, clock=officer.desk.clock) as opened:
        blue = saved(Officer(*opened), "青川")

    page = report(office, f"rivers/{AREA}/2026*")
    assert facts(page)["上橋"] == "発表に載った最高の水位は4.20m（10日17時00分）"
    assert stays(page) == {
        "東市、西市": [("4", "1時間10日17時05分～18時05分"), ("3", "3時間10日14時05分～17時05分")]
    }
    assert verdicts(page) == {
        "氾濫注意水位": "到達の5分以上あとに発表",
        "避難判断水位": "発表と到達のどちらが先かは、分かりません",
        "氾濫危険水位": "到達の5分～1時間5分あとに発表",
    }
    with closing(pypdfium2.PdfDocument(blue["report.pdf"])) as pdf:
        printed = "".join("".join(p.get_textpage().get_text_range().split()) for p in pdf)
    assert all(said in printed for said in ("4.20m", "発表のレベル", "水防警報（出動）"))
    assert blue["flood.csv"] == office.one(f"rivers/{AREA}/*/flood.csv").read_bytes()

    records = rows(blue["records.csv"])
    times = [f"2026/07/10 {hour}:05" for hour in (14, 16, 17, 18)]
    assert [row["発表日時"] for row in records] == times
    assert [row["送信した日時"] for row in records] == [f"{time}:00" for time in times]
    for row in records:
        (first,) = office.folder.glob(f"logs/issued/*/{AREA}/*/{row['PDF']}")
        assert blue[row["フォルダー"] + row["PDF"]] == first.read_bytes()
        (source,) = (n for n in blue if n.startswith(row["フォルダー"]) and n.endswith(".yaml"))
        assert (
            blue[source] == (office.content / source.removeprefix(row["フォルダー"])).read_bytes()
        )
    for papers, calls in ((blue, 4), (red, 1)):
        assert [row["相手の氏名"] for row in rows(papers["relay-log.csv"])].count(TAKER) == calls
    assert not any(TAKER.encode() in (data or b"") for data in snapshot(office.out).values())
    assert not [*office.out.rglob("*.zip"), *office.out.rglob("report.pdf")]


def test_the_list_marks_a_correction(office):
    office.river().issue(upper(1, 2, "2.10")).build(now="2026-07-10 01:15")
    office.issue(upper(1, 3, "3.10", action="correction", sent="2026-07-10 01:40")).build(now=SOON)
    with open_desk(office.folder) as opened:
        records = rows(saved(Officer(*opened), "青川")["records.csv"])
    assert [row["備考"].split("・")[0] for row in records] == ["のちに変更", "訂正"]


def test_it_accounts_for_what_was_changed_removed_or_private_and_has_no_drill(office):
    office.river().issue(upper(1, 2, "2.10"), upper(2, 3, "3.10"), fighting(1, "上橋", "待機"))
    office.issue(fighting(2, "上橋", "出動", public=False), flood(1, 4, status="drill"))
    office.build(now="2026-07-10 02:30")
    office.write("bulletins/001.yaml", upper(2, 3, "3.15"))
    (office.content / "bulletins/002.yaml").unlink()
    office.build("--forget", now=SOON)
    with open_desk(office.folder) as opened:
        officer = Officer(*opened)
        papers = saved(officer, "青川")
        assert officer.go("/drill/floods/").status == 409
        assert officer.go(f"/real/floods/rivers/{AREA}/20260101-0000/papers.zip").status == 404
    listed = [
        (r["発表日時"][-5:], r["公開"], r["版"], r["備考"]) for r in rows(papers["records.csv"])
    ]
    assert listed == [
        ("01:10", "公開", "1", "PDF の控えなし"),
        ("01:20", "公開", "1", "掲載を取りやめ・PDF の控えなし"),
        ("02:10", "公開", "1", "のちに変更・PDF の控えなし"),
        ("02:10", "公開", "2", "PDF の控えなし"),
        ("02:20", "非公開", "1", "PDF の控えなし"),
    ]
    sources = [name[-8:] for name in papers if name.endswith(".yaml")]
    assert sources == ["000.yaml", "001.yaml", "003.yaml"]
    assert "PDF を作れなかった" in papers["README.txt"].decode()
    assert "3.15m" in papers["report.html"].decode()
    assert "出動" not in papers["report.html"].decode()
