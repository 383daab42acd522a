"""Imports run one way, a kind of record answers for itself, and a module's tests are found by its name."""

import ast
import re
import tokenize

from builder.model.kinds import KINDS
from tests.office import ROOT

LAYERS = ["problems", "model", "system", "register", "sources", "rules", "checks", "render", "browser", "output", "pipeline", "relay", "hosting", "publishing", "drafting", "imports", "watch", "doctor", "desk", "commands", "__main__", "__init__"]  # fmt: skip


def test_a_layer_imports_only_from_those_before_it():
    for path in (ROOT / "builder").rglob("*.py"):
        layer = path.relative_to(ROOT / "builder").parts[0].removesuffix(".py")
        text = path.read_text("utf-8")
        used = set(re.findall(r"from builder(?:\.| import )(\w+)", text))
        assert used <= set(LAYERS[: LAYERS.index(layer) + 1]), path
        assert layer != "rules" or "sources" not in used, path
        assert layer == "browser" or "from playwright" not in text, path


# Each of these does something that only that kind has. Any other code asks the record itself.
KNOW_A_KIND = {
    "FloodBulletin": {
        "checks/order.py",
        "checks/typed.py",
        "desk/setup/last_step.py",
        "drafting/corrected_readings.py",
        "drafting/flood_drafts.py",
        "drafting/previous_bulletin.py",
        "drafting/requests.py",
        "render/examples.py",
        "render/exported.py",
        "render/record_pages.py",
        "render/sheet_parts.py",
        "rules/",
        "sources/salvage.py",
        "sources/telegram.py",
    },
    "Arrival": {"rules/", "sources/salvage.py", "sources/telegram.py"},
    "FightingWarning": {"rules/timeline/stages.py"},
    "Supplement": {"render/standby.py"},
}


def names_in(path):
    """The names that a module imports or takes from another, and its strings."""
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        match node:
            case ast.alias(name=name) | ast.Attribute(attr=name) | ast.Constant(value=str(name)):
                yield name


def test_only_the_code_that_is_about_a_kind_knows_it():
    classes = {kind.__name__: kind.__name__ for kind in KINDS.values()}
    # The other types are also everyday keys, such as water_level.
    everyday = ("flood", "water_level", "attachments")
    types = {key: kind.__name__ for key, kind in KINDS.items() if key not in everyday}
    kinds_by_name, strangers = classes | types, set()
    for path in (ROOT / "builder").rglob("*.py"):
        module = path.relative_to(ROOT / "builder").as_posix()
        for kind in filter(None, map(kinds_by_name.get, names_in(path))):
            if not module.startswith(("model/", *KNOW_A_KIND.get(kind, ()))):
                strangers.add((module, kind))
    assert strangers == set()


TESTS = ROOT / "tests"
ABOUT_NO_ONE_MODULE = ("docs", "release", "stories", "test_architecture.py")


def subjects_of(folder):
    """What a test file in this folder of tests/ may be named for: a module there, or the package."""
    is_shipped = folder.parts[:1] in (("assets",), ("layouts",))
    tested = ROOT / folder if is_shipped else ROOT / "builder" / folder
    files = {path.stem for path in tested.glob("*") if is_shipped or path.suffix == ".py"}
    return files | {tested.name} if files else set()


def test_a_test_file_is_named_for_its_module():
    """tests/a/test_b.py tests builder/a/b.py. A further file for it adds words: test_b_in_browser.py."""
    misnamed = []
    for path in (found.relative_to(TESTS) for found in TESTS.rglob("test_*.py")):
        beginnings = tuple(f"test_{subject}_" for subject in subjects_of(path.parent))
        if path.parts[0] not in ABOUT_NO_ONE_MODULE and not f"{path.stem}_".startswith(beginnings):
            misnamed.append(path.as_posix())
    assert misnamed == []


def test_nothing_is_imported_from_a_test_file_or_a_conftest():
    """What tests share is a plain module, or a fixture in a conftest.py."""
    from_a_test = re.compile(r"^ *(from|import) tests\b.*\b(test_\w+|conftest)\b", re.MULTILINE)
    files = (*TESTS.rglob("*.py"), *(ROOT / "benchmark").rglob("*.py"))
    assert [path for path in files if from_a_test.search(path.read_text("utf-8"))] == []


def test_nothing_is_named_own():
    """The word says whose a value is, and not what it holds."""
    named_own = set()
    for path in (ROOT / "builder").rglob("*.py"):
        with tokenize.open(path) as source:
            for token in tokenize.generate_tokens(source.readline):
                if token.type == tokenize.NAME and "own" in token.string.lower().split("_"):
                    named_own.add(f"{path.relative_to(ROOT)}:{token.start[0]}")
    assert named_own == set()
