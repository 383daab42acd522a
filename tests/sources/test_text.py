"""Names are stored in NFC, except for the characters that NFC would replace."""

import openpyxl
import pytest

from builder.drafting.yaml_edits import rewritten
from builder.model.notation import composed
from builder.model.places import River
from builder.register.identity import record_path
from builder.sources.files import read_file
from builder.sources.tables import read_sheets
from builder.sources.text import decode
from builder.sources.xml_tree import parse_xml
from builder.sources.yaml_text import yaml_text
from builder.sources.yaml_tree import load_tree
from tests.office import AREA, CITY, flood, gauge

APART, WHOLE = "\ufa19か\u3099\ufa10", "\ufa19が\ufa10"


@pytest.mark.parametrize(
    ("typed", "stored"),
    [
        (APART, WHOLE),
        ("ハ\u309aO\u0304\u1100\u1161", "パ\u014c\uac00"),
        *((kept, kept) for kept in ("\ufa19\u3099", "\U0002f822\u212b", "葛\U000e0100ｶﾞ１㎥")),
    ],
)
def test_marks_are_composed_and_no_character_is_replaced(typed, stored):
    assert composed(typed) == decode(typed.encode()) == stored


def test_escapes_and_workbooks_are_composed_too(tmp_path):
    escaped = APART.replace("\u3099", "\\u3099")
    assert load_tree(f'"{escaped}": "{escaped}"')[0] == {WHOLE: WHOLE}
    referred = APART.replace("\u3099", "&#x3099;")
    root = parse_xml(f'<a b="{referred}">{referred}</a>'.encode())
    assert (root.text, root.get("b")) == (WHOLE, WHOLE)
    book = openpyxl.Workbook()
    book.active.append([APART])
    book.save(tmp_path / "a.xlsx")
    assert read_sheets(tmp_path / "a.xlsx")[0][0].cells[0] == WHOLE


def test_yaml_is_written_composed():
    assert yaml_text(River, {"name": APART}) == f"name: {WHOLE}\n"
    assert rewritten("name: 上橋\n", {"name": APART}) == f"name: {WHOLE}\n"


def test_a_notice_keeps_its_address_however_its_station_is_typed():
    for name in (WHOLE, APART.replace("\u3099", "\\u3099")):
        text = f'{{type: flood_fighting, area: 1, serial: 1, issued: 2026-07-10 14:00, action: cancel, station: "{name}"}}'
        record = read_file("bulletins/a.yaml", text.encode()).sourced.value
        assert record.station == WHOLE
        assert record_path(record) == "notices/1/flood-fighting-20260710-1400-1-69f707/"


def test_new_finds_a_municipality_that_is_typed_with_its_marks_apart(office):
    office.river(gauge("上橋", municipalities=[{"code": CITY, "name": f"{WHOLE}市"}]))
    typed = [
        "--values",
        "上橋=5.1",
        "--overflow",
        f"上橋={APART}",
        "--districts",
        f"{APART}市=本町",
    ]
    office.run("new", "--area", AREA, *typed)
    (draft,) = office.content.glob("bulletins/*/*.yaml")
    text = draft.read_text("utf-8")
    assert ("本町" in text, WHOLE in text, "\u3099" in text) == (True, True, False)


def test_an_attachment_is_found_though_its_files_name_is_decomposed(office):
    office.write("attachments/す\u3099めん.pdf", b"%PDF-1.4")
    attached = [{"file": "attachments/ずめん.pdf", "title": "図面"}]
    office.river().issue(flood(1, 2, attachments=attached)).build()
    assert office.one("bulletins/*/*/attachment-*.pdf").read_bytes() == b"%PDF-1.4"
