"""Edits one YAML file through a form: it fills, merges, checks and saves."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from enum import StrEnum, auto
from typing import NamedTuple

from flask import abort, request

from builder.desk.forms.buttons import Button, Verb, pressed, rearrange
from builder.desk.forms.conflicts import clash_words, joined, posted_tree
from builder.desk.forms.filling import filled
from builder.desk.forms.form import Form
from builder.desk.forms.remarks import Remark, field_at
from builder.desk.forms.trees import Tree, in_model_order, without_blank_rows
from builder.drafting.merging import key_path_of
from builder.drafting.yaml_edits import rewritten
from builder.problems import InvalidError, os_cause
from builder.sources.text import decode


class Typing(StrEnum):
    """What became of the typing that a form shows. The browser keeps it until it is saved."""

    NONE = auto()
    UNSAVED = auto()
    SAVED = auto()


class Edit(NamedTuple):
    """A form, as its screen is to show it."""

    form: Form
    opened: Tree  # what the form's changes are counted from
    typing: Typing = Typing.NONE
    focus: str = ""  # the field to go to
    refusals: Sequence[Remark] = ()  # why it is not saved
    overwrites: str = ""  # stands for the clashes among those


class UnsavedError(Exception):
    """Without remarks, nothing is wrong, but staff have yet to agree to what the change does."""

    def __init__(self, *remarks: Remark) -> None:
        self.remarks = remarks


class Editor(ABC):
    """`keys` are those of the file's top that its form has. No post changes any other."""

    SAVES_AT: tuple[Verb, ...] = (Verb.SAVE,)

    def __init__(self, shape: type, keys: Sequence[str], data: bytes, stored: Tree) -> None:
        self._shape, self._keys, self._data, self._stored = shape, keys, data, stored

    @abstractmethod
    def _save(self, form: Form, data: bytes) -> None:
        """Writes the file, or raises UnsavedError."""

    def _form(self, tree: Tree) -> Form:
        return Form(self._shape, tree, self._keys)

    def _filled(self, form: Form) -> Tree:
        return filled(form, request.form)

    def _editable(self, tree: Tree) -> Tree:
        return {key: tree[key] for key in self._keys if key in tree}

    def _rewritten(self, whole: Tree) -> str:
        return rewritten(decode(self._data), whole)

    def edit(self, offered: Tree | None = None) -> Edit:
        """Answers the request. `offered` is what the form of a new file begins with."""
        stored = self._editable(self._stored)
        if request.method != "POST":
            return Edit(self._form(stored | (offered or {})), stored)
        button, opened = pressed(), self._editable(posted_tree("opened"))
        ours, focus = self._posted(button)
        joint = joined(*map(without_blank_rows, (opened, ours, stored)))
        has_theirs = joint.tree != without_blank_rows(ours)
        form = self._form(joint.tree if has_theirs else ours)
        if joint.clashes:
            refusals = [
                Remark(field_at(form, key_path_of(joint.tree, clash.path)), clash_words(clash))
                for clash in joint.clashes
            ]
            return Edit(form, opened, Typing.UNSAVED, refusals=refusals, overwrites=joint.shown)
        if button.verb not in self.SAVES_AT:
            return Edit(form, stored, Typing.UNSAVED, focus)
        try:
            self._write_out(form, joint.tree)
        except UnsavedError as failure:
            return Edit(form, stored, Typing.UNSAVED, refusals=failure.remarks)
        if button.verb is Verb.AUTOSAVE:  # the screen stays as it is, without others' changes
            return Edit(self._form(ours), ours, Typing.SAVED)
        return Edit(form, form.tree, Typing.SAVED, focus)

    def _posted(self, button: Button) -> tuple[Tree, str]:
        """The form posts back the tree that it was laid out from, so the file is not needed here."""
        try:
            form = self._form(self._editable(posted_tree("tree")))
            tree = self._filled(form)
            return tree, rearrange(form, tree, button)
        except (ValueError, LookupError, TypeError, AttributeError):
            abort(400)

    def _write_out(self, form: Form, tree: Tree) -> None:
        emptied = dict.fromkeys(self._editable(self._stored), "")
        whole = in_model_order(self._shape, self._stored | emptied | tree)
        try:
            self._save(form, self._rewritten(whole).encode())
        except InvalidError as failure:
            raise UnsavedError(Remark("", failure.text.ja)) from None
        except OSError as failure:
            words = f"保存できません（{os_cause(failure).ja}）。\n原因を取り除いて、もう一度保存してください。"
            raise UnsavedError(Remark("", words)) from None
