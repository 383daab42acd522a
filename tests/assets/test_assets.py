"""What the pages' scripts may use, and the data that they load."""

import re

import pytest

from tests.office import ROOT

# Each came to Safari after 15.0. One of the first three keeps a whole script from being parsed.
TOO_NEW = {
    "a lookbehind": (r"\(\?<[=!]", "text.replace(/(?<=a)b/g, '')"),
    "a static block": (r"\bstatic\s*\{", "class A { static { } }"),
    "the flag v": (r"/[dgimsy]*v[dgimsy]*(?=[,.;)])", "text.match(/[a--b]/gv)"),
    "a newer method": (
        r"\b(at|findLast|findLastIndex|toSorted|toReversed|hasOwn|groupBy|structuredClone)\(",
        "rows.at(-1)",
    ),
}


def too_new(source):
    return [name for name, (pattern, _) in TOO_NEW.items() if re.search(pattern, source)]


@pytest.mark.parametrize("name", TOO_NEW)
def test_what_ios_15_lacks_is_noticed(name):
    assert too_new(TOO_NEW[name][1]) == [name]


def too_new_in(pattern):
    return {path.name: too_new(path.read_text("utf-8")) for path in ROOT.glob(pattern)}


def test_the_sites_scripts_keep_to_ios_15():
    found = too_new_in("assets/*.js")
    assert {"site.js", "search.js", "district.js"} <= found.keys()
    assert found == {name: [] for name in found}


def test_the_desks_scripts_parse_on_ios_15():
    """They run on the officer's own machine, so they may call newer methods."""
    found = too_new_in("builder/desk/**/*.js")
    assert found
    assert [name for name, uses in found.items() if set(uses) - {"a newer method"}] == []
