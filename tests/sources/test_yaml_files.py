import pytest

from builder.problems import InvalidError
from builder.sources.text import decode
from builder.sources.yaml_tree import load_tree
from tests.office import AREA, Office, snapshot
from tests.sources.clean_record import CLEAN

TYPED = f"""\
type：flood
area：　{AREA}
serial: 第３号
issued：令和８年７月１０日　１４時２０分
level:レベル４
headline:　髙﨑①地区で、国道２号が冠水
observed: R8.7.10 14:00
stations：
　-　name：上橋
　　level: ４\u3000
　　values：［５．３５ｍ、―，-、5.30m］
"""


@pytest.mark.parametrize(
    "data",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace("\n", "\r\n").encode("cp932"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-be"),
        TYPED.encode(),
    ],
    ids=["bom", "cp932-crlf", "utf-16", "utf-16-be", "full-width"],
)
def test_a_record_as_saved_gives_the_same_site_as_a_clean_one(tmp_path, data):
    clean, saved = Office(tmp_path / "a").river().issue(CLEAN), Office(tmp_path / "b").river()
    saved.write("bulletins/発表.YML", data)
    for name in ("Thumbs.db", "~$発表.yaml", "._発表.yaml"):
        saved.write(f"bulletins/{name}", b"\0\1\2")
    assert clean.levels() == saved.levels()
    assert snapshot(clean.out) == snapshot(saved.out)
    assert saved.bulletin(3)["headline"] == "髙﨑①地区で、国道２号が冠水"


def test_values_stay_as_typed():
    tree, lines, _ = load_tree("a: 05210\nb: 10:30\nc: no\nd: 5.30\ne: |\n  f：g\n")
    assert tree == {"a": "05210", "b": "10:30", "c": "no", "d": "5.30", "e": "f：g\n"}
    assert lines[("d",)] == 4


def test_a_folded_japanese_line_gains_no_space_and_a_glossary_takes_a_wide_colon():
    tree, _, _ = load_tree(
        "a: 川の\n  水位\nb: >\n  上が\n  る\nc: two\n  words\n臥龍橋：がりょうばし\n"
    )
    assert tree == {"a": "川の水位", "b": "上がる\n", "c": "two words", "臥龍橋": "がりょうばし"}


@pytest.mark.parametrize(
    "data",
    [
        "見出しの文です".encode()[:-1] + b"\n",
        CLEAN.replace("髙﨑①", "").encode("euc_jp"),
        b"a: \x01",
    ],
)
def test_an_unknown_or_damaged_encoding_is_refused(data):
    with pytest.raises(InvalidError, match="save the file as UTF-8"):
        decode(data)
