from tests.office import SOON, flood


def test_a_draft_goes_on_from_the_highest_serial_that_may_be_the_newest(office):
    office.river().issue(flood(1), flood(2, 3), flood(3, 4, issued="2026-07-09 03:10"))
    flags = ("--out", office.out, "--now", SOON, "--values", "上橋=欠測")
    assert "第4号, level 4" in office.run("new", *flags).output
    office.build(status=3, now=SOON)
    (office.content / "bulletins/002.yaml").unlink()
    output = office.run("new", *flags).output
    assert "第4号" in output
    assert "第3号 (level 4) is on the site, but its file is gone" in output
