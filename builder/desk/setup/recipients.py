"""The page over recipients.yaml, and the trial message."""

from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

from flask import flash, redirect, request, url_for

from builder.desk.desk import desk, end_turn, last_officer
from builder.desk.forms.editor import UnsavedError
from builder.desk.forms.form import Form
from builder.desk.forms.remarks import remark_on, unread_in
from builder.desk.forms.trees import Tree, keys_in, rows_in
from builder.desk.setup.editing import Reply, SetupEditor
from builder.drafting.yaml_edits import rewritten
from builder.model.fields import Shape
from builder.model.kinds import KINDS
from builder.model.labels import Control, Label
from builder.model.notation import folded
from builder.problems import ContentError, HayamiError, errors_in, gravest_first
from builder.relay.recipients import Recipient, read_recipients, recipients_in
from builder.relay.smtp import MailServer, Message
from builder.sources.folder import RECIPIENTS, read_bytes, recipient_files
from builder.sources.text import decode
from builder.sources.yaml_tree import load_tree
from builder.system.files import replace_file
from builder.system.logbook import LogAct


class RecipientList(Shape):
    """The file is this one list, without its key."""

    recipients: Annotated[tuple[Recipient, ...], Label("伝達先", control=Control.GRID)] = ()


class RecipientsEditor(SetupEditor):
    def __init__(self) -> None:
        listed = read_recipients(desk.content)
        if not listed.complete:  # the form could not show what is wrong
            raise ContentError(errors_in(listed.problems))
        self._path = next(iter(recipient_files(desk.root)), desk.root / RECIPIENTS)
        data = read_bytes(self._path) if self._path.exists() else b""
        super().__init__(RecipientList, ["recipients"], data, {"recipients": _rows(data)})

    def _form(self, tree: Tree) -> Form:
        rows = tree.get("recipients") or [{}]  # one to type or paste into
        return Form(RecipientList, {"recipients": rows}, self._keys, _choices())

    def _rewritten(self, whole: Tree) -> str:
        return rewritten(decode(self._data), rows_in(whole["recipients"]))

    def _save(self, form: Form, data: bytes) -> None:
        listed, refusals = recipients_in(self._path.name, data, desk.content), unread_in(form)
        named = {remark.field for remark in refusals}
        for problem in gravest_first(errors_in(listed.problems)):
            remark = remark_on(form, replace(problem, key_path=("recipients", *problem.key_path)))
            if remark.field not in named:
                refusals.append(remark)
        if refusals:
            raise UnsavedError(*refusals)
        if data != self._data:
            _write(self._path, data)
        flash(f"伝達先を保存しました（{len(listed.by_name)}機関）。")


def recipients() -> Reply:
    return RecipientsEditor().screen("setup_recipients.html", lambda: url_for(".recipients"))


def _choices() -> dict[str, dict[str, str]]:
    """The word for each value. Areas that share a name go by their codes."""
    names = {area.code: area.name for area in desk.content.present.areas}
    every = list(names.values())
    fetched = desk.settings.fetch.areas if desk.settings.fetch else ()
    areas = {code: name if every.count(name) == 1 else code for code, name in names.items()}
    kinds = {key: kind.LABEL for key, kind in KINDS.items() if not kind.ADDS_TO_BULLETIN}
    return {"areas": {code: code for code in fetched} | areas, "kinds": kinds}


def _rows(data: bytes) -> list[Any]:
    return rows_in(load_tree(decode(data))[0])


def follow_river(old_code: str, new_code: str) -> None:
    """Those who take a river go on taking it when its code changes."""
    for path in recipient_files(desk.root):
        rows = _rows(data := read_bytes(path))
        for row in map(keys_in, rows):
            if codes := row.get("areas"):
                row["areas"] = [new_code if folded(code) == old_code else code for code in codes]
        if rows != _rows(data):
            _write(path, rewritten(decode(data), rows).encode())


def _write(path: Path, data: bytes) -> None:
    replace_file(path, data)
    desk.log(last_officer(), LogAct.CONFIGURED, path.name, drill=False)
    desk.publisher.mail()


def trial_mail() -> Reply:
    settings, address = desk.settings, request.form.get("address", "")
    subject = f"【試験】{settings.title} メールの試験"
    text = "【試験】メールが届くことを確かめるための試験です。発表ではありません。\n対応は要りません。\n"
    end_turn()  # a dead server must not hold up the other screens
    try:
        with closing(MailServer(settings)) as server:
            server.send(
                Message(address, subject, f"{text}\n{settings.publisher}\n", desk.clock.now())
            )
    except HayamiError as failure:
        raise HayamiError(
            f"The trial was not sent. {failure.text.en}",
            f"試験メールを送れません。{failure.text.ja}",
        ) from None
    desk.log(last_officer(), LogAct.TRIAL, "", drill=False, detail=address)
    flash(
        f"メールサーバーが、{address} あての試験メールを受け付けました。届いたかを、受信箱で確かめてください。"
    )
    return redirect(url_for(".recipients"), 303)
