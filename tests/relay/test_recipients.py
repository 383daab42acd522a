import re

from builder.relay.recipients import recipients_in
from tests.office import AREA, CITY, flood, gauge, snapshot
from tests.relay.mail_server import body
from tests.relay.mailing import content_of


def test_a_bad_list_is_told_by_line_stops_no_build_and_is_never_published(office, server):
    office.write("site.yaml", "mail:\n  server: 127.0.0.1\n  sender: a b\n  alerts:\n    - duty\n")
    lines = [
        "- {name: 東市, email: ｋｉｋｉ＠example.jp}",
        "- name: 西市",
        "  email: a@example.jp, b@example.jp",
        "- {name: 南町, kind: [flood]}",
        "- {name: 東市, areas: [123]}",
    ]
    listed = office.write("recipients.yaml", "\r\n".join(lines).encode("cp932"))
    said = office.check(status=1)
    for place in ("3: error: “a@", "4: error: “kind”", "5: error: “東市”", "5: warning: No area"):
        assert f"recipients.yaml:{place}" in said
    assert "site.yaml:3: error" in said and "site.yaml:5: error" in said and "5 error(s)" in said
    office.write("assets/recipients.yaml", listed.read_bytes())
    office.issue(flood()).build()
    assert not any(data and b"a@example.jp" in data for data in snapshot(office.out).values())
    office.issue(flood(2, attachments=[{"file": "recipients.yaml", "title": "名簿"}]))
    assert "no image or PDF to attach" in office.build(status=1)


def test_check_names_a_body_that_is_left_behind_when_a_rivers_code_is_changed_by_hand(office):
    new = "990000000900"
    office.recipients(body("city", areas=[AREA]), body("police", areas=[AREA, new]), body("all"))
    (office.content / f"rivers/{AREA}.yaml").unlink()
    assert office.river(code=new).check().count(f"No area here has the code {AREA}") == 1
    office.issue(flood(area_name="青川", stations=[gauge("上橋", CITY) | {"level": 2}]))
    (warned,) = re.findall(r"recipients.yaml:.*", office.check())
    assert warned.startswith("recipients.yaml:5:") and warned.endswith(f"the code {new} too.")


def test_a_list_that_is_not_yet_saved_has_each_problem_placed_in_its_row(office):
    typed = "- {name: 東市, fax: 000-1}\n- {name: 西市, email: x}\n- {fax: 000-2}\n"
    listed = recipients_in("recipients.yaml", typed.encode(), content_of(office))
    assert sorted(problem.key_path for problem in listed.problems) == [(1, "email"), (2, "name")]
    assert listed.by_name["東市"].name_and_number == "東市 FAX 000-1"


def test_a_list_pasted_without_its_fax_column_is_questioned(office):
    typed = "- {name: 東市, phone: 000-1, fax: 青川}\n"
    (problem,) = recipients_in("recipients.yaml", typed.encode(), content_of(office)).problems
    assert (problem.key_path, problem.warning) == ((0, "fax"), True)
