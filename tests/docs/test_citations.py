"""What the architecture page says of the code must go on being so when the code is renamed."""

import re

from builder.checks.alarms import DOUBTS
from builder.render.wording import REASONS
from builder.rules.state import Doubt
from tests.docs.pages import DOCS, ROOT, prose, read

PAGE = prose(DOCS / "architecture.md")
# That section names the files of an office, which the repository does not have.
ON_THE_CODE = re.sub(r"(?s)## Where Hayami keeps state.*?\n## ", "", PAGE)
FOLDERS_OF_AN_OFFICE = {"content/", "content/bulletins/", "rivers/", "site/"}


def source(path):
    in_the_package = ROOT / "builder" / path
    return in_the_package if in_the_package.exists() else ROOT / path


def names_defined_in(path):
    """Its classes and functions, and whatever is assigned to."""
    text = read(path)
    return re.findall(r"(?:class|def) (\w+)", text) + re.findall(r"^ *(\w+)(?::| =)", text, re.M)


def test_every_source_file_and_folder_that_it_cites_is_there():
    files = re.findall(r"`([\w./]+\.(?:py|js))`", PAGE)
    folders = set(re.findall(r"`([\w/]+/)`", ON_THE_CODE)) - FOLDERS_OF_AN_OFFICE
    assert files and folders
    assert [path for path in (*files, *folders) if not source(path).exists()] == []


def test_a_name_is_defined_in_the_file_that_is_cited_with_it():
    cited = re.findall(r"`([\w.]+)`\s+in\s+`([\w/]+\.py)`", PAGE)
    assert cited
    for name, path in cited:
        assert set(name.split(".")) <= set(names_defined_in(source(path))), path


def test_every_class_and_constant_that_it_cites_is_defined():
    defined = {name for path in ROOT.glob("builder/**/*.py") for name in names_defined_in(path)}
    cited = re.findall(r"`(_?[A-Z][\w.]*)`", ON_THE_CODE)
    assert cited
    assert {part for name in cited for part in name.split(".")} - defined - {"None"} == set()


def test_every_method_and_key_that_it_cites_is_a_word_of_the_code():
    code = "".join(map(read, ROOT.glob("builder/**/*.py")))
    cited = set(re.findall(r"`([a-z]\w*)`", ON_THE_CODE))
    assert cited
    assert cited - set(re.findall(r"\w+", code)) == set()


def test_every_doubt_is_in_each_place_that_adding_one_must_touch():
    in_the_rules = re.findall(r"^\| `(\w+)` \|", prose(DOCS / "rules.md"), re.M)
    in_the_schema = re.findall(r'"(\w+)"', read(ROOT / "assets/schema.json"))
    assert set(Doubt) == set(REASONS) == set(DOUBTS) == set(in_the_rules)
    assert set(Doubt) <= set(in_the_schema)
