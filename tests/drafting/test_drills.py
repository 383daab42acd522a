from tests.drafts import mark_issued, new


def test_a_real_draft_during_a_drill_asks_first(office):
    mark_issued(new(office.river(), "--drill", "--values", "上橋=4.5"))
    words = ("new", "--out", office.out, "--now", "2026-07-10 2:00", "--values", "上橋=5.5")
    assert "add --drill" in office.run(*words, typed="\n", status=2).output
    assert len(list(office.content.glob("bulletins/*/*"))) == 1
    assert "Draft:" in office.run(*words, typed="y\n").output
    assert "REAL" not in office.run(*words, "--real").output
