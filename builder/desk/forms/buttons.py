"""What a form is posted for, and the buttons that add, remove and move a list's rows."""

from enum import StrEnum, auto
from typing import Any, NamedTuple

from flask import request

from builder.desk.forms.form import Form
from builder.desk.forms.trees import Tree, rows_in
from builder.model.labels import labels


class Verb(StrEnum):
    SAVE = auto()  # any button that is not one of the others
    ADD = auto()
    REMOVE = auto()
    MOVE = auto()  # a station, to the river's other list of them
    # The browser posts these by itself.
    RESTORE = auto()  # it puts back typing that it had kept
    AUTOSAVE = auto()


class Button(NamedTuple):
    verb: Verb
    target: str  # the name of a list, or of a row


def pressed() -> Button:
    """A button's value is its verb, or VERB:TARGET."""
    word, _, target = request.form.get("act", "").partition(":")
    return Button(next((verb for verb in Verb if verb == word), Verb.SAVE), target)


def rearrange(form: Form, tree: Tree, button: Button) -> str:
    """Changes the tree's rows as the button asks. Gives the name of the field to go to."""
    if button.verb not in (Verb.ADD, Verb.REMOVE, Verb.MOVE):
        return ""
    *steps, last = button.target.split(".")
    holder: Any = tree
    for step in steps:
        if isinstance(holder, dict) and not holder.get(step):
            holder[step] = {}
        holder = holder[int(step) if isinstance(holder, list) else step]
    if button.verb is Verb.ADD:
        holder[last] = [*rows_in(holder.get(last)), _new_row(form, button.target)]
        return f"{button.target}.{len(holder[last]) - 1}"
    row = holder.pop(int(last))
    if button.verb is Verb.MOVE:
        other = "other_stations" if steps == ["stations"] else "stations"
        tree[other] = [*rows_in(tree.get(other)), row]
    return ".".join(steps)


def _new_row(form: Form, target: str) -> Tree:
    """It is quicker to remove the municipalities that an overflow spares than to type the others."""
    shape = form.named[target].shape
    assert shape
    keys = [key for key, label in labels(shape).items() if label.starts_full]
    return {key: list(form.towns) for key in keys}
