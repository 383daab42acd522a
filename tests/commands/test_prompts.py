from tests.drafts import mark_issued, new
from tests.office import SOON


def test_rainfall_and_contacts_are_asked_for_and_carry_over(office):
    answers = "2.5\n1\n降っています。\n120 30\n2026-07-09 20:00\n電話 000\n"
    mark_issued(new(office.river(), typed=answers))
    mark_issued(new(office, typed="2.6\n1\n\n150\n", at="02:10"))
    office.build(now=SOON)
    assert "9日20時00分～10日1時10分までの流域平均雨量" in office.text("bulletins/*/*-1/index.html")
    text = office.text("bulletins/*/*-2/index.html")
    assert all(part in text for part in ("9日20時00分～10日2時10分", "150ミリ", "電話000"))


def test_without_them_there_is_a_warning_and_no_empty_heading(office):
    office.river().write("site.yaml", {"publish_command": "exit 0"})
    output = office.run("new", "--out", office.out, "--values", "上橋=2.5").output
    assert all(
        part in output for part in ("has no rainfall", "has no contact", "hayami build --publish.")
    )
    mark_issued(*office.content.glob("bulletins/*/*"))
    office.build(now="2100-01-01 0:00")
    assert "雨量" not in [h.text for h in office.page("bulletins/*/*/index.html").iter("h2")]
