"""Imports run one way."""

import re

from tests.office import ROOT

LAYERS = ["problems", "model", "system", "register", "sources", "rules", "checks", "render", "browser", "output", "pipeline", "relay", "hosting", "publishing", "drafting", "imports", "watch", "doctor", "desk", "commands", "__main__", "__init__"]  # fmt: skip


def test_a_layer_imports_only_from_those_before_it():
    for path in (ROOT / "builder").rglob("*.py"):
        own, text = (
            path.relative_to(ROOT / "builder").parts[0].removesuffix(".py"),
            path.read_text("utf-8"),
        )
        used = set(re.findall(r"from builder(?:\.| import )(\w+)", text))
        assert used <= set(LAYERS[: LAYERS.index(own) + 1]), path
        assert own != "rules" or "sources" not in used, path
        assert own == "browser" or "from playwright" not in text, path
