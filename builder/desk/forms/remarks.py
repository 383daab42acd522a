"""What a form says beside a field, and again in a list at its top."""

from typing import Any, NamedTuple

from builder.desk.forms.filling import unread
from builder.desk.forms.form import Form
from builder.desk.forms.trees import is_blank_row, keys_in
from builder.problems import KeyPath, Problem


class Remark(NamedTuple):
    field: str  # the name of the field that it is about, if any
    text: str
    warning: bool = False


def unread_in(form: Form) -> list[Remark]:
    return [Remark(field.name, text) for field, text in unread(form)]


def remark_on(form: Form, problem: Problem) -> Remark:
    return Remark(field_at(form, problem.key_path), problem.on_a_form, problem.warning)


def field_at(form: Form, key_path: KeyPath) -> str:
    """The name of the nearest field that the form has, for a key path in its file."""
    steps = _steps_on_the_form(form.tree, key_path)
    names = (".".join(steps[:end]) for end in range(len(steps), 0, -1))
    return next((name for name in names if name in form.named), "")


def _steps_on_the_form(tree: Any, key_path: KeyPath) -> list[str]:
    """A form may have blank rows, which its file does not."""
    if not key_path:
        return []
    step, inner = key_path[0], None
    if isinstance(step, str):
        inner = keys_in(tree).get(step)
    elif isinstance(tree, list):
        saved = [index for index, row in enumerate(tree) if not is_blank_row(row)]
        if step < len(saved):
            step = saved[step]
            inner = tree[step]
    return [str(step), *_steps_on_the_form(inner, key_path[1:])]
