def test_init_leaves_an_existing_site_alone(office):
    path = office.write("site.yaml", "title: 私の")
    assert office.spawn("init").returncode == 2
    assert path.read_text("utf-8") == "title: 私の"
