"""The page over recipients.yaml, and the trial message."""

import re
from collections.abc import Mapping
from contextlib import closing
from dataclasses import replace
from itertools import takewhile
from typing import Any

import yaml
from flask import flash, redirect, render_template, request, url_for

from builder.desk.desk import desk, end_turn, last_officer
from builder.desk.setup.editing import Reply
from builder.model.kinds import KINDS
from builder.model.notation import folded, parse_line, parse_name
from builder.model.plain import plain
from builder.model.record import Supplement
from builder.problems import ContentError, HayamiError, InvalidError, errors_in, quoted
from builder.relay.recipients import Recipient, parse_address, read_recipients
from builder.relay.smtp import MailServer, Message
from builder.sources.folder import RECIPIENTS, read_bytes, recipient_files
from builder.sources.text import CONTROL, decode
from builder.system.cache import digest
from builder.system.files import replace_file

Row = dict[str, str]
_COLUMNS = {
    "name": "機関名",
    "email": "メール",
    "phone": "電話",
    "areas": "区域",
    "kinds": "種類",
    "drills": "訓練",
}
_BLANK = dict.fromkeys(_COLUMNS, "")
_CHANGED = "この画面を開いた後に、ほかの人が伝達先を変えました。まだ保存していません。\n相手の内容は、この画面を別のタブで開くと見られます。あなたの内容にするなら、もう一度保存します。"


def recipients() -> Reply:
    listed, files = read_recipients(desk.content), recipient_files(desk.root)
    if not listed.complete:  # a save would drop what cannot be shown
        raise ContentError(errors_in(listed.problems))
    text = decode(read_bytes(files[0])) if files else ""
    rows = [_row(body) for body in listed.by_name.values()]
    act, _, place = request.form.get("act", "").partition(":")
    error = ""
    if request.method == "POST":
        rows = _posted_rows(without=place if act == "remove" else "")
        rows += [_BLANK] * (act == "add")
    entries, faults = _read(rows)
    if act == "save":
        try:
            _save(text, entries, bool(faults))
            return redirect(url_for(".recipients"), 303)
        except InvalidError as failure:
            error = failure.text.ja
    page = render_template(
        "setup_recipients.html",
        rows=rows or [_BLANK],
        columns=_COLUMNS,
        choices=_choices(),
        faults=faults,
        error=error,
        version=digest(text) if error == _CHANGED else request.form.get("version", digest(text)),
        focus={"add": f"recipients.{len(rows) - 1}", "show": place}.get(act, ""),
    )
    return page, 422 if error else 200


def _choices() -> dict[str, dict[str, str]]:
    """The word for each value. Areas that share a name go by their codes."""
    names = {area.code: area.name for area in desk.content.present.areas}
    every = list(names.values())
    fetched = desk.settings.fetch.areas if desk.settings.fetch else ()
    areas = {code: name if every.count(name) == 1 else code for code, name in names.items()}
    kinds = {key: kind.LABEL for key, kind in KINDS.items() if kind is not Supplement}
    return {"areas": {code: code for code in fetched} | areas, "kinds": kinds}


def _row(body: Recipient) -> Row:
    row = {key: getattr(body, key) for key in _COLUMNS}
    for key, words in _choices().items():
        row[key] = "、".join(words.get(value, value) for value in row[key])
    return row | {"drills": "on" * body.drills}


def _posted_rows(without: str) -> list[Row]:
    places = [key.removesuffix(".name") for key in request.form if key.endswith(".name")]
    return [
        {key: request.form.get(f"{place}.{key}", "").strip() for key in _COLUMNS}
        for place in places
        if place != without
    ]


def _read(rows: list[Row]) -> tuple[list[dict[str, Any]], dict[tuple[int, str], str]]:
    """The file's entries; and why a cell cannot be used, by its row and column."""
    entries: list[dict[str, Any]] = []
    faults, choices = {}, _choices()
    for index, row in enumerate(rows):
        if not any(row.values()):
            continue
        entry = {}
        for key in (key for key, typed in row.items() if typed or key == "name"):
            try:
                entry[key] = _value(key, row[key], choices)
            except InvalidError as failure:
                faults[index, key] = failure.text.ja
        if "name" in entry and any(entry["name"] == other.get("name") for other in entries):
            faults[index, "name"] = (
                "同じ名前が上にあります。「○○課（夜間）」のように変えてください。"
            )
        entries.append({key: value for key, value in entry.items() if value})
    return entries, faults


def _value(key: str, typed: str, choices: Mapping[str, Mapping[str, str]]) -> object:
    if key in choices:
        return _chosen(typed, choices[key])
    if key == "drills":
        return True
    parse = {"name": parse_name, "email": parse_address, "phone": parse_line}[key]
    return parse(" ".join(CONTROL.sub(" ", typed).splitlines()))


def _chosen(typed: str, words: Mapping[str, str]) -> list[str]:
    known = {folded(word): value for value in words for word in (value, words[value])}
    if folded(typed) in ("すべて", "全て", "全部"):
        return []
    named = [typed] if folded(typed) in known else re.findall(r"[^\s、,，]+", typed)
    if unknown := [word for word in named if folded(word) not in known]:
        raise InvalidError(
            f"{quoted(unknown[0])} is not one of the choices.",
            f"{quoted(unknown[0])} は選択肢にありません。",
        )
    return list(dict.fromkeys(known[folded(word)] for word in named))


def _save(text: str, entries: list[dict[str, Any]], has_faults: bool) -> None:
    if has_faults:
        raise InvalidError(
            "Nothing was saved.\nMend the marked cells.",
            "まだ保存していません。\n印のある欄を直してください。",
        )
    if request.form.get("version") != digest(text):
        raise InvalidError("Someone else has changed the list.\nSave again to overwrite.", _CHANGED)
    if not (entries or text):
        return
    _write(text, entries)
    flash(f"伝達先を保存しました（{len(entries)}機関）。")


def follow_river(old_code: str, new_code: str) -> None:
    """Those who take a river go on taking it when its code changes."""
    bodies = read_recipients(desk.content).by_name.values()
    if not any(old_code in body.areas for body in bodies):
        return
    moved = (
        replace(body, areas=tuple(new_code if code == old_code else code for code in body.areas))
        for body in bodies
    )
    _write(decode(read_bytes(recipient_files(desk.root)[0])), [plain(body) for body in moved])


def _write(text: str, entries: list[dict[str, Any]]) -> None:
    """`text` is the file as it was. Its heading stays, and the log keeps any other comment."""
    lines = text.splitlines()
    heading = list(takewhile(lambda line: line.startswith("#"), lines))
    path = next(iter(recipient_files(desk.root)), desk.root / RECIPIENTS)
    replace_file(path, "".join(f"{line}\n" for line in (*heading, *map(_line, entries))).encode())
    has_other_comments = any("#" in line for line in lines[len(heading) :])
    desk.log(
        last_officer(), "configured", path.name, False, f"変更前：\n{text}" * has_other_comments
    )
    desk.publisher.mail()


def _line(entry: dict[str, Any]) -> str:
    written = yaml.safe_dump(
        entry, default_flow_style=True, allow_unicode=True, sort_keys=False, width=1_000_000
    )
    return f"- {written.strip()}"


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
    desk.log(last_officer(), "trial", "", False, address)
    flash(
        f"メールサーバーが、{address} あての試験メールを受け付けました。届いたかを、受信箱で確かめてください。"
    )
    return redirect(url_for(".recipients"), 303)
