"""A problem says which value it is about, even where one line holds several."""

from builder.model.origin import Origin
from builder.problems import ProblemCode, by_danger, error, gravest_first
from builder.sources.files import read_file

SETTINGS = """\
title: 洪水予報
publisher: 見本事務所
links:
  - {title: 川の防災情報}
  - {title: 気象庁, url: jma.go.jp, colour: red}
  - {title: 県}
"""


def problems_of(name, text):
    return read_file(name, text.encode()).problems


def test_each_problem_has_its_place_and_code():
    found = {p.key_path: (p.line, p.code) for p in problems_of("site.yaml", SETTINGS)}
    assert found == {
        ("links", 0, "url"): (4, ProblemCode.MISSING),
        ("links", 1, "url"): (5, ProblemCode.BAD_VALUE),
        ("links", 1, "colour"): (5, ProblemCode.UNKNOWN_KEY),
        ("links", 2, "url"): (6, ProblemCode.MISSING),
    }


def test_a_terminal_is_told_the_key_and_a_form_is_not():
    found = {p.key_path: p for p in problems_of("site.yaml", SETTINGS)}
    missing, bad = found["links", 0, "url"], found["links", 1, "url"]
    assert missing.text.cause.ja == "url がありません。"
    assert missing.on_a_form == "入力してください。"
    assert bad.text.ja == f"url: {bad.on_a_form}"


def test_a_form_gets_every_place_of_a_problem_that_a_terminal_lists_once():
    problems = problems_of("site.yaml", SETTINGS)
    assert (len(gravest_first(problems)), len(by_danger(problems))) == (4, 3)


def test_a_key_that_is_given_twice_has_its_place():
    (problem,) = problems_of("site.yaml", "title: 甲\npublisher: 乙\ntitle: 丙\n")
    assert (problem.line, problem.key_path) == (3, ("title",))


def test_an_origin_that_points_at_one_value_keeps_its_place():
    origin = Origin("rivers/a.yaml", {("stations",): 3, ("stations", 1): 9}).at(("stations", 1))
    problem = origin.locate(error((), "Wrong.", "誤り。"))
    assert (problem.line, problem.key_path) == (9, ("stations", 1))
