"""A file that is changed for a person reads back as meant, and keeps their comments."""

import pytest
import yaml

from builder.drafting.yaml_edits import rewritten
from builder.problems import InvalidError
from builder.sources.yaml_text import yaml_text
from builder.sources.yaml_tree import load_tree

ROWS = "sites: # 箇所\n  - name: 甲\n  # 乙の上\n  - name: 乙\n# 機関の上\noffices: [丙]\n"


def test_an_edit_keeps_comments_and_what_it_does_not_touch():
    text = '# 頭\ncode: "05"  # 番\nstations:\n  # 一\n  - {name: 甲, zero: 5.30}\n  - name: 乙  # 二\n    reading: おつ\nblank:  # 空\n'
    tree = load_tree(text)[0]
    tree["stations"][1] |= {"reading": "きのと: #", "values": ["05210", "-", "null", "一\n二"]}
    tree["stations"].append({"name": "*丙", "code": "012"})
    tree["blank"] = "埋"
    edited = rewritten(text, tree)
    assert load_tree(edited)[0] == tree
    assert yaml.safe_load(edited)["stations"][2]["code"] == "012"
    assert all(
        part in edited
        for part in ("# 頭", '"05"  # 番', "# 一", "{name: 甲, zero: 5.30}", "# 二", "# 空")
    )
    assert rewritten("# 頭だけ\n", {"a": "b"}) == "# 頭だけ\na: b\n"


@pytest.mark.parametrize(
    ("sites", "written"),
    [
        ([], ""),
        ([{"name": "甲"}], "  - name: 甲\n  # 乙の上\n"),
        ([{"name": "乙"}], "  # 乙の上\n  - name: 乙\n"),
        (
            [{"name": "甲"}, {"name": "乙"}, {"name": "丁"}],
            "  - name: 甲\n  # 乙の上\n  - name: 乙\n  - name: 丁\n",
        ),
    ],
    ids=["none", "first", "last", "added"],
)
def test_a_comment_stays_above_its_line_as_rows_come_and_go(sites, written):
    edited = rewritten(ROWS, {"sites": sites, "offices": ["丙"]})
    assert edited == f"sites: # 箇所\n{written}# 機関の上\noffices: [丙]\n"


@pytest.mark.parametrize("head", ["sites: # 箇所\n", "sites:\n  # 甲の上\n", "sites:\n\n"])
def test_a_list_may_mix_bracketed_rows_with_block_rows(head):
    text = f"{head}  - {{name: 甲, zero: 1}} # 甲の横\n  - name: 乙\n    zero: 2\n"
    tree = load_tree(text)[0]
    tree["sites"][1]["zero"] = "3"
    tree["sites"].append({"name": "丙", "zero": "4"})
    edited = text.replace("zero: 2", "zero: 3") + "  - name: 丙\n    zero: 4\n"
    assert rewritten(text, tree) == edited


@pytest.mark.parametrize("above", ["{name: 甲}", "name: 甲\n    thresholds: {danger: 5}"])
def test_a_comment_below_a_bracket_stays_when_its_row_is_changed(above):
    text = f"sites:\n  - {above}\n  # 乙の上\n  - {{name: 乙, zero: 2}} # 乙の横\n"
    tree = load_tree(text)[0]
    tree["sites"][1]["zero"] = "3"
    assert rewritten(text, tree) == text.replace("zero: 2", "zero: 3")


@pytest.mark.parametrize("prose", ["{臥龍橋|がりょうばし}", "- {臥龍橋|がりょうばし}", "水位[m]"])
def test_prose_that_ends_in_a_bracket_is_left_as_it_is(prose):
    text = f"text: |-\n  {prose}\n# 番号の上\nserial: 1\n"
    assert rewritten(text, {"text": prose, "serial": "2"}) == text.replace("1", "2")


@pytest.mark.parametrize("word", ["?x", ":x", "tel：000", "~", "5,35", "- a", "a #b", "Null", "a "])
def test_a_word_that_looks_like_yaml_stays_a_word(word):
    tree = {"sites": [word], "offices": ["丙", word]}
    assert load_tree(rewritten(ROWS, tree))[0] == tree
    tree["name"] = word
    assert load_tree(yaml_text(dict, tree))[0] == tree


def test_a_heading_in_prose_can_be_removed():
    edited = rewritten("text: |-\n  # 見出し\n  本文\n", {"text": "前置き\n本文"})
    assert edited == "text: |-\n  前置き\n  本文\n"


def test_a_change_that_an_alias_would_spread_is_refused():
    with pytest.raises(InvalidError, match="alias"):
        rewritten("a: &towns [甲, 乙]\nb: *towns\n", {"a": ["甲"], "b": ["甲", "乙"]})
