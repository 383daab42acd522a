"""An office as a release left it."""

import json
import shutil
import tarfile
from pathlib import Path

from tests.office import Office

RELEASES = [Path(__file__).with_name(name) for name in ("first", "second", "third")]
FIRST, SECOND, THIRD = RELEASES
THEN = "2026-07-10T15:00"


def as_released(release, folder):
    office = Office(folder)
    shutil.copytree(release / "content", office.content, dirs_exist_ok=True)
    with tarfile.open(release / "site.tar.xz") as archive:
        archive.extractall(folder, filter="data")
    return office


def json_leaves(data):
    """Each value in the JSON, by the keys and positions that lead to it."""
    return dict(_leaves(json.loads(data)))


def _leaves(tree, place=()):
    if isinstance(tree, dict | list) and tree:
        for key, value in tree.items() if isinstance(tree, dict) else enumerate(tree):
            yield from _leaves(value, (*place, key))
    else:
        yield place, tree
