from hypothesis import given, settings
from hypothesis import strategies as st

from builder.model.record import TextFormat
from builder.render.markdown import to_text
from builder.render.prose import as_text
from tests.office import flood

ASCII = "".join(map(chr, range(128)))
PIECES = [
    *ASCII,
    *"川　｛｜｝１・\xa0\x85\u2028",
    "**",
    "1. ",
    "&amp;",
    "<tel:1>",
    "[川](a)",
    "{川|かわ}",
]


@settings(max_examples=500)
@given(st.sampled_from(["", "川"]), st.lists(st.sampled_from(PIECES), max_size=4))
def test_text_that_is_spared_the_parser_is_what_the_parser_would_give(start, pieces):
    text = start + "".join(pieces)
    assert as_text(text, TextFormat.MARKDOWN) == to_text(text)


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
