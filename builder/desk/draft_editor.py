"""The editor of a draft. Even what is wrong is saved: a draft is not published."""

from pathlib import PurePath

from flask import request
from werkzeug.datastructures import FileStorage

from builder.desk.desk import desk, last_officer
from builder.desk.forms.buttons import Verb
from builder.desk.forms.editor import Editor, UnsavedError
from builder.desk.forms.form import Form, shown_keys
from builder.desk.forms.remarks import remark_on
from builder.desk.forms.trees import Tree, rows_in
from builder.drafting import revising
from builder.drafting.photographs import fit_to_attach
from builder.drafting.requests import Area
from builder.drafting.waiting import Draft
from builder.model.labels import Shown, labels
from builder.model.record import Record
from builder.problems import InvalidError
from builder.sources.attachments import published_name
from builder.sources.files import read_file
from builder.system.files import replace_file

_OF_A_WITHDRAWAL = ("notice", "serial", "issued")


class DraftEditor(Editor):
    SAVES_AT = (Verb.SAVE, Verb.AUTOSAVE, Verb.ADD, Verb.REMOVE)

    def __init__(self, draft: Draft, kind: type[Record]) -> None:
        super().__init__(kind, _keys(draft, kind), draft.data, draft.tree)
        self._draft, self._kind = draft, kind
        self._area = next((a for a in desk.content.present.areas if a.code == draft.area), None)
        self.unattached: list[str] = []  # why each file was refused

    def _form(self, tree: Tree) -> Form:
        area = self._area
        towns = [{"code": town.code, "name": town.name} for town in area.towns] if area else []
        blanks = {"station": tree.get("station"), "area_name": area.name if area else None}
        sentences = self._kind.instructions_at(tree.get("stage", ""), blanks)
        numbered = {str(number): sentence for number, sentence in enumerate(sentences, 1)}
        return Form(self._kind, tree, self._keys, {"instructions": numbered}, towns)

    def _filled(self, form: Form) -> Tree:
        tree = super()._filled(form)
        for upload in filter(None, request.files.getlist("upload")):
            try:
                tree["attachments"] = [*rows_in(tree.get("attachments")), _attachment(upload)]
            except InvalidError as failure:
                self.unattached.append(f"{upload.filename} は添付できません。{failure.text.ja}")
        return tree

    def _save(self, form: Form, data: bytes) -> None:
        draft, parsed = self._draft, read_file(self._draft.name, data)
        # A file that is unreadable and not plainly a draft would put the area in doubt.
        if not parsed.draft:
            raise UnsavedError(*(remark_on(form, problem) for problem in parsed.problems))
        if data == draft.data:
            return
        if area := Area.as_far_as_read(desk.content, draft.area):
            revising.keep_basis(area, draft, desk.clock.now())
        replace_file(draft.path, data)
        desk.log_edit(last_officer(), draft.name)
        desk.read()


def _keys(draft: Draft, kind: type[Record]) -> list[str]:
    shape: type = kind
    named, given = labels(shape), {*draft.tree, *kind.NEEDS}
    keys = [key for key in shown_keys(kind) if key in given or named[key].shown != Shown.IF_GIVEN]
    keys.sort(key=lambda key: named[key].part)
    if draft.withdraws:
        keys = list(_OF_A_WITHDRAWAL)
    if draft.takes_the_clock:
        keys = [key for key in keys if key not in ("serial", "issued")]
    if kind.STATES_LEVEL:
        keys = [key for key in keys if key != "public"]
    return keys


def _attachment(upload: FileStorage) -> Tree:
    given, data = upload.filename or "", fit_to_attach(upload.read())
    name = f"attachments/{published_name(given, data)}"
    (desk.root / "attachments").mkdir(exist_ok=True)
    replace_file(desk.root / name, data)
    return {"file": name, "title": PurePath(given).stem, "alt": ""}
