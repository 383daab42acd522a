from tests.office import flood


def test_titles_feeds_and_json_carry_the_base_text(office):
    office.river(reading="あおかわ").issue(
        flood(1, headline="{錦帯橋|きんたいきょう}が**危険**")
    ).build()
    assert '<rt aria-hidden="true">きんたいきょう</rt>' in office.one(
        "bulletins/*/*/index.html"
    ).read_text("utf-8")
    assert office.page("bulletins/*/*/index.html").findtext(".//title").startswith("青川レベル２")
    for name in (
        "feed.xml",
        "status.json",
        "bulletins/*/*/bulletin.json",
        "bulletins/*/*/bulletin.xml",
    ):
        text = office.one(name).read_text("utf-8")
        assert "錦帯橋が危険" in text
        assert "きんたいきょう" not in text
