"""Two sets of changes to one tree."""

import random
from copy import deepcopy

import pytest

from builder.drafting.merging import differences, key_path_of, merged, with_value


def rows(names):
    return {"rows": [{"name": name} for name in names]}


def test_rows_are_matched_by_name_whatever_has_come_or_gone():
    old = {"rows": [{"name": "a", "x": "1"}, {"name": "b", "x": "1"}]}
    ours = {"rows": [{"name": "b", "x": "1", "y": "mine"}]}
    fresh = {"rows": [{"name": "c", "x": "3"}, {"name": "a", "x": "1"}, {"name": "b", "x": "2"}]}
    for one in differences(old, ours, fresh):
        ours = with_value(ours, one.path, one.new)
    assert ours == {"rows": [{"name": "b", "x": "2", "y": "mine"}, {"name": "c", "x": "3"}]}


@pytest.mark.parametrize(
    ("ours", "theirs", "both"),
    [
        pytest.param("abcd", "cab", "cabd", id="we add a row and they move one"),
        pytest.param("bac", "abcd", "bacd", id="we move a row and they add one"),
        pytest.param("ac", "axbc", "axc", id="we remove a row and they add one before it"),
        pytest.param("xabc", "ayc", "xayc", id="each adds a row, and they remove one"),
    ],
)
def test_each_side_keeps_the_order_that_it_gave(ours, theirs, both):
    assert merged(rows("abc"), rows(ours), rows(theirs)) == (rows(both), [])


def test_a_change_does_not_slide_onto_another_row_that_has_no_name():
    first, second = {"title": "県"}, {"title": "市"}
    ours = {"links": [first | {"purpose": "県の案内"}, second]}
    tree, (clash,) = merged({"links": [first, second]}, ours, {"links": [second]})
    assert (tree, key_path_of(tree, clash.path)) == (ours, ("links",))


def cells(tree):
    return {
        (row["name"], key): value for row in tree["rows"] for key, value in row.items() if value
    }


def changed(tree, who, chance):
    tree = deepcopy(tree)
    listed = tree["rows"]
    chance.choice(listed)[chance.choice("xy")] = who
    if chance.random() < 0.4:
        listed.pop(chance.randrange(len(listed)))
    if chance.random() < 0.4:
        listed.insert(chance.randrange(len(listed)), {"name": who})
    if chance.random() < 0.4:
        chance.shuffle(listed)
    return tree


def test_no_change_of_ours_is_lost_and_none_of_theirs_without_a_clash():
    chance, old = random.Random(1), {"rows": [{"name": name, "x": "old"} for name in "abc"]}
    for _ in range(500):
        ours, theirs = changed(old, "ours", chance), changed(old, "theirs", chance)
        tree, clashes = merged(old, ours, theirs)
        clashing_rows = {clash.path[1] for clash in clashes}
        for cell in cells(old) | cells(ours) | cells(theirs):
            was, has, gets, ends = (cells(one).get(cell) for one in (old, ours, theirs, tree))
            if has != was:
                assert ends == has
            elif cell[0] not in clashing_rows:
                assert ends == gets
