import re

import pytest
from lxml import etree

from benchmark import archive
from builder.sources.files import read_file
from tests.office import Office, flood, shared

REVISION = re.compile(rb'data-revision="\w+"')


def essence(office):
    found = {}
    for path in office.out.glob("bulletins/*/*/bulletin.json"):
        data = office.json(path.relative_to(office.out).as_posix())
        for key in ("form", "observed", "rivers", "prefectures"):
            del data[key]
        for basin in (data["rainfall"] or {}).get("basins", ()):
            basin["periods"] = [period | {"label": ""} for period in basin["periods"]]
        found[data["path"]] = data | {"offices": [o["contact"] for o in data["offices"]]}
    return found


@pytest.fixture
def exported(tmp_path):
    office = Office(tmp_path / "yaml").demonstration()
    (office.content / "site.yaml").unlink()
    office.build()
    return office


def test_an_exported_telegram_reads_back_to_the_same_bulletin(exported, tmp_path):
    again = Office(tmp_path / "xml")
    for number, path in enumerate(exported.out.glob("bulletins/*/*/bulletin.xml")):
        again.write(f"bulletins/{number}.xml", path.read_bytes())
    again.build()
    assert len(essence(again)) == 14
    assert essence(again) == essence(exported)


def test_an_exported_telegram_is_valid(exported):
    schema = etree.XMLSchema(etree.parse(shared("jma/xsd/jmx.xsd")))
    cancel = {
        "type": "flood",
        "area": "850508000100",
        "serial": 4,
        "issued": "2026-07-10 15:00",
        "action": "取消",
    }
    exported.issue(cancel).build()
    for path in exported.out.rglob("bulletin.xml"):
        schema.assertValid(etree.parse(path))


def test_yaml_can_say_all_that_a_telegram_can(tmp_path):
    schema = etree.XMLSchema(etree.parse(shared("jma/xsd/jmx.xsd")))
    for path in sorted(shared("jma").glob("*/*VXKO*.xml")):
        xml, typed = (
            Office(tmp_path / path.stem / "a").copy(path),
            Office(tmp_path / path.stem / "b"),
        )
        typed.write(
            "bulletins/a.yaml",
            archive.as_yaml(read_file("bulletins/a.xml", path.read_bytes()).sourced.value),
        )
        assert xml.levels() == typed.levels()
        for name in ("index.html", "bulletin.json"):
            of_xml, of_typed = (o.one(f"bulletins/*/*/{name}").read_bytes() for o in (xml, typed))
            # A page's revision follows its bulletin.xml too, which is not the same to the byte.
            assert REVISION.sub(b"", of_xml) == REVISION.sub(b"", of_typed)
        schema.assertValid(etree.parse(typed.one("bulletins/*/*/bulletin.xml")))


def test_a_sample_sites_telegrams_all_say_drill(office):
    office.demonstration().build()
    assert {
        etree.parse(p).findtext("{*}Control/{*}Status") for p in office.out.rglob("bulletin.xml")
    } == {"訓練"}


def codes(office, serial):
    """Of the rivers, wherever the telegram names one; and of the offices."""
    telegram = etree.parse(office.one(f"bulletins/*/*-{serial}/bulletin.xml"))
    named = (*telegram.iterfind(".//{*}Areas[@codeType='河川']/*"), *telegram.iter("{*}Office"))
    return {(one.findtext("{*}Name"), one.findtext("{*}Code")) for one in named}


CODED = {
    "rivers": [{"name": "青川", "code": "9900000001"}],
    "offices": [{"name": "青川事務所", "code": "12345"}],
}
CODES = {("青川", "9900000001"), ("青川事務所", "12345")}


def test_a_typed_records_telegram_has_the_codes_of_the_rivers_file(office):
    office.river(**CODED).issue(flood(1, offices=[{"name": "青川事務所", "contact": "内線1"}]))
    office.build()
    assert codes(office, 1) == CODES


def test_a_code_that_is_learnt_later_does_not_rewrite_a_typed_records_telegram(office):
    office.river().issue(flood(3)).build()
    as_issued = office.one("bulletins/*/*-3/bulletin.xml").read_bytes()
    agency = Office(office.folder / "agency").river(**CODED)
    agency.issue(flood(1, issued="2026-07-01 1:10")).build()
    office.copy(agency.one("bulletins/*/*/bulletin.xml"))
    office.river(**CODED).issue(flood(2, 0, issued="2026-07-01 2:10")).build()
    assert codes(office, 2) == CODES
    assert codes(office, 3) == {("青川", None), ("青川事務所", None)}
    assert office.one("bulletins/*/*-3/bulletin.xml").read_bytes() == as_issued


def test_a_code_that_is_not_known_is_left_out(office):
    office.river().issue(flood(1)).build()
    assert codes(office, 1) == {("青川", None), ("青川事務所", None)}
