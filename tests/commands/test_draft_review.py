def test_a_draft_that_cannot_be_read_says_why_it_is_not_issued(office):
    path = office.river().write("bulletins/a.yaml", "draft: true\nstations:\n\t- name: 上橋\n")
    assert "bulletins/a.yaml:3: error" in office.run("new", "--issue", path, status=1).output
