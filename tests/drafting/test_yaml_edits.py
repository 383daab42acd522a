"""A file that is changed for a person reads back as meant, and keeps their comments."""

import random
from copy import deepcopy

import pytest
import yaml

from builder.drafting.yaml_edits import given, rewritten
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


def test_a_change_does_not_spread_through_an_alias():
    text, both = "a: &towns [甲, 乙]\nb: *towns  # 同じ\nc: '1'\n", ["甲", "乙"]
    assert rewritten(text, {"a": both, "b": both, "c": "2"}) == text.replace("'1'", '"2"')
    edited = rewritten(text, {"a": ["甲"], "b": both, "c": "1"})
    assert edited == "a: [甲]\nb: [甲, 乙]  # 同じ\nc: '1'\n"


def test_a_key_that_is_given_twice_is_not_guessed_at():
    with pytest.raises(InvalidError, match="safely"):
        rewritten("level: 4\nlevel: 3\nserial: 1\n", {"level": "3", "serial": "2"})


def test_a_row_that_moves_takes_its_comments_along():
    first, second = "- name: 甲  # 甲の横\n  # 甲の中\n", "# 乙の上\n- {name: 乙}\n"
    moved = rewritten(f"# 頭\n{first}{second}", [{"name": "乙"}, {"name": "甲"}])
    assert moved == f"# 頭\n{second}{first}"


def test_a_new_row_does_not_get_the_comment_of_one_that_was_removed():
    text = "- {name: 甲}  # 夜は不在\n- {name: 乙}  # 当直\n"
    edited = rewritten(text, [{"name": "乙", "phone": "1"}, {"name": "丙"}])
    assert edited == "- {name: 乙, phone: 1}  # 当直\n- {name: 丙}\n"


def test_a_list_is_begun_and_emptied_below_its_heading():
    text = rewritten("# 伝達先", [{"name": "甲", "email": "", "areas": ["012"]}])
    assert text == '# 伝達先\n- {name: 甲, areas: ["012"]}\n'
    assert rewritten(text, []).strip() == "# 伝達先"


def test_comments_inside_brackets_are_kept_above_them():
    text = 'areas: [  # 区域\n  "1",  # 錦川\n  "2"]\n'
    assert rewritten(text, {"areas": ["1"]}) == '# 錦川\nareas: ["1"]  # 区域\n'


def test_a_comment_below_a_blank_does_not_become_part_of_its_text():
    edited = rewritten("text:\n  # 例: 増水中\nserial: 1\n", {"text": "一\n二", "serial": "1"})
    assert edited == "# 例: 増水中\ntext: |-\n  一\n  二\nserial: 1\n"


def test_a_line_that_stays_keeps_its_full_width_marks():
    text = "name：𠮷田川\nstations：\n　-　name：上橋\n　　zero：１\n"
    edited = rewritten(text, {"name": "𠮷田川", "stations": [{"name": "上橋", "zero": "2"}]})
    assert edited == text.replace("　　zero：１", "    zero: 2")


WORDS = ["甲", "𠮷", "05", "-", "a: b", "x #y", "- a", "一\n# 二", "一\n\n二\n", " 一\n二", "[", "'", ""]  # fmt: skip
HAND_WRITTEN = """\
# 頭
name: 甲  # 横
text: |  # 本文
  # 見出し

  - 一

# 間
sites:
- name: 乙
  list: &shared
    - a-b  # 一
    # 二 - 三
    -
      name: "折り
        返し"
-   {name: 丙, list: [a,  # 中
      b]}
blank:
    # 例
keys: {a: *shared}
# 末"""


def any_value(chance, depth):
    if depth > 2 or chance.random() < 0.6:
        return chance.choice(WORDS)
    if chance.random() < 0.3:
        return [chance.choice(WORDS) for _ in range(chance.randrange(3))]
    rows = [{"name": "丁", "list": any_value(chance, depth + 1)} for _ in range(2)]
    return chance.choice([rows, rows[0]])


def change_somewhere(chance, tree):
    if not tree:
        return
    key = chance.choice(list(tree) if isinstance(tree, dict) else range(len(tree)))
    if isinstance(tree[key], dict | list) and chance.random() < 0.7:
        change_somewhere(chance, tree[key])
    elif isinstance(tree, dict):
        tree[chance.choice([key, key, "added"])] = any_value(chance, 0)
    elif chance.random() < 0.5:
        tree.insert(chance.randrange(len(tree)), deepcopy(tree[key]))
    else:
        del tree[key]
        chance.shuffle(tree)


def test_any_run_of_changes_reads_back_and_keeps_the_outer_comments():
    for seed in range(150):
        chance, text = random.Random(seed), HAND_WRITTEN
        for _ in range(8):
            tree = load_tree(text)[0]
            change_somewhere(chance, tree)
            text = rewritten(text, tree)
            assert given(load_tree(text)[0]) == given(tree), seed
        assert all(text.count(f"# {word}") == 1 for word in ("頭", "横", "本文", "間", "末")), seed
