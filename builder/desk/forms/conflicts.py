"""The check that saving does not undo what someone else has saved since a form was opened."""

import json
from typing import NamedTuple

from flask import abort, request

from builder.desk.forms.buttons import Verb, pressed
from builder.desk.forms.trees import Tree, in_one_line
from builder.drafting.merging import Difference, merged
from builder.system.cache import digest


class Joined(NamedTuple):
    tree: Tree  # with both sets of changes. Where they clash, it has ours
    clashes: list[Difference]  # those that staff have yet to be shown
    shown: str  # a form that shows them posts this as `overwrites`


def posted_tree(name: str) -> Tree:
    """A form posts back what it was opened on, so the desk need remember nothing of it."""
    try:
        return dict(json.loads(request.form[name]))
    except (ValueError, TypeError):
        abort(400)


def joined(opened: Tree, ours: Tree, theirs: Tree) -> Joined:
    """Only a button overwrites another's value, and only once that very value has been shown."""
    tree, clashes = merged(opened, ours, theirs)
    shown = digest(json.dumps([(clash.path, clash.new) for clash in clashes]))
    is_agreed = pressed().verb is Verb.SAVE and request.form.get("overwrites") == shown
    return Joined(tree, [] if is_agreed else clashes, shown)


def clash_words(clash: Difference) -> str:
    theirs = in_one_line(clash.new) or "空欄"
    return (
        f"この画面を開いた後に、ほかの人が「{theirs}」に変えました。"
        "あなたの内容にするなら、もう一度保存します。相手の内容にするなら、そのとおりに直してから保存します。"
    )
