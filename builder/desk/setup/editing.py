"""A set-up page that edits one file. The file takes effect at once, so errors are never saved."""

import json
import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from flask import abort, flash, redirect, render_template, request
from werkzeug.wrappers import Response

from builder.desk import words
from builder.desk.desk import desk, last_officer
from builder.desk.edits import Edit, placed
from builder.desk.forms import Tree, without_blank_rows
from builder.desk.public_state import Stage
from builder.desk.setup.forms import SWITCHED_ON, SetupForm, every_field, in_model_order, is_command
from builder.desk.setup.leftovers import are_drills, put_away
from builder.desk.setup.merging import merged
from builder.desk.setup.towns import every_town
from builder.drafting.yaml_edits import rewritten
from builder.imports.new_site import scaffold
from builder.pipeline.content import Content
from builder.pipeline.registering import bind_records
from builder.problems import ContentError, InvalidError, Problem, by_danger, errors_in
from builder.sources.files import read_file
from builder.sources.folder import read_bytes
from builder.sources.text import decode
from builder.sources.yaml_tree import load_tree
from builder.system.cache import digest
from builder.system.files import replace_file

Reply = Response | tuple[str, int]
_CLASH = "この画面を開いた後に、ほかの人が{}に変えました。あなたの内容にするなら、もう一度保存します。相手の内容は、この画面を別のタブで開くと見られます。"
_DROP_DRILLS = "drop_drills"  # the tick that lets a change remove the drills that it breaks
_HAS_COMMAND = "コマンド（heartbeat.command）があるため、ここでは止められません。サーバーの担当者に、site.yaml から消してもらってください。"


class Remark(NamedTuple):
    field: str  # the name of the field that it is about, if any
    text: str
    warning: bool = False


def file_of(role: str, area: str = "") -> str:
    files = desk.content.files if desk.root.is_dir() else {}
    return next((n for n, f in sorted(files.items()) if (f.role, f.area) == (role, area)), "")


def saved(message: str) -> None:
    not_sent = "公開サイトには、次の発表か、「点検と訓練」で反映されます。"
    if desk.site.built and desk.public_state().state is Stage.UNBUILT:
        not_sent = "公開サイトに反映するには、「作成して送信する」を押します。"
    flash(message + not_sent * desk.site.built)


class FileEditor:
    """`start` is the text of a file that is not there yet."""

    def __init__(self, shape: type, keys: Sequence[str], name: str, start: str = "") -> None:
        self._shape, self._keys, self._name = shape, keys, name
        self._data = start.encode() or read_bytes(desk.root / name)
        if not start and (errors := errors_in(read_file(name, self._data).problems)):
            raise ContentError(errors)
        self._stored: Tree = load_tree(decode(self._data))[0]

    def _form(self, tree: Tree) -> SetupForm:
        return SetupForm(self._shape, tree, keys=self._keys)

    def _editable(self, tree: Tree) -> Tree:
        """Whatever is posted, a page changes its own keys alone, and no command."""
        return {key: _without_commands(tree[key]) for key in self._keys if key in tree}

    def screen(
        self, template: str, onward: Callable[[], str], offered: Tree | None = None, **shown: object
    ) -> Reply:
        """`offered` is what the form of a new file begins with."""
        opened = self._editable(self._stored)
        tree = opened | (offered or {})
        focus, remarks = "", list[Remark]()
        if request.method == "POST":
            tree, focus = Edit.posted(self._form)
            tree, opened = self._editable(tree), self._editable(_opened())
            if focus:
                remarks = [Remark(*fault) for fault in self._form(tree).faults()]
            else:
                tree, remarks = self._with_others_changes(opened, without_blank_rows(tree))
                opened = self._editable(self._stored)
                if (unsaved := remarks or self._save(tree)) is None:
                    return redirect(onward(), 303)
                remarks = unsaved
        elif desk.root.is_dir():
            problems = by_danger(p for p in desk.content.problems if p.file == self._name)
            remarks = self._remarks(problems, self._data, tree)
        form = self._form(tree)
        page = render_template(
            template,
            form=form,
            named={own.name: own for own in every_field(form.fields)},
            opened=opened,
            version=digest(json.dumps(opened, sort_keys=True)),
            focus=focus,
            remarks=remarks,
            every_town=every_town,
            editor=self,
            **shown,
        )
        return page, 200 if focus or all(remark.warning for remark in remarks) else 422

    def _with_others_changes(self, opened: Tree, ours: Tree) -> tuple[Tree, list[Remark]]:
        tree, clashes = merged(opened, ours, self._editable(self._stored))
        return tree, [
            Remark(".".join(map(str, place)), _CLASH.format(_described(theirs)))
            for place, theirs in clashes.items()
        ]

    def _save(self, tree: Tree) -> list[Remark] | None:
        """None once it is saved. Otherwise, any faults that kept it from that."""
        if faults := [Remark(*fault) for fault in self._form(tree).faults()]:
            return faults
        whole = self._stored | dict.fromkeys(self._editable(self._stored), "") | tree
        if command := (self._stored.get("heartbeat") or {}).get("command"):
            if not isinstance(whole["heartbeat"], dict):
                return [Remark("heartbeat", _HAS_COMMAND)]
            whole["heartbeat"] = whole["heartbeat"] | {"command": command}
        try:
            data = self._rewritten(whole)
        except InvalidError as failure:
            return [Remark("", str(failure))]
        after = _supposing(self._name, data)
        errors = _new_errors(after) if after else errors_in(read_file(self._name, data).problems)
        broken = sorted({problem.file for problem in errors})
        if self._name not in broken and (refusals := self._refusals(data)):
            return refusals
        if self._name in broken or not are_drills(broken):
            return self._remarks(by_danger(errors), data, tree)
        if broken and _DROP_DRILLS not in request.form:
            return [
                Remark(_DROP_DRILLS, f"この変更は、これまでの訓練（{len(broken)}件）と合いません。")
            ]
        if not self._is_agreed(data, after):
            return []
        put_away(broken)
        self._write(data)
        desk.read()
        saved("保存しました。")
        return None

    def _refusals(self, _data: bytes) -> list[Remark]:
        """What is wrong with the change, although the file is sound."""
        return []

    def _is_agreed(self, _data: bytes, _after: Content | None) -> bool:
        """False while the officer has yet to be shown what the change does."""
        return True

    def _write(self, data: bytes, detail: str = "") -> None:
        if not desk.root.is_dir():
            scaffold(desk.root)
        (desk.root / self._name).parent.mkdir(exist_ok=True)
        replace_file(desk.root / self._name, data)
        desk.log(last_officer(), "configured", self._name, False, detail)

    def _rewritten(self, whole: Tree) -> bytes:
        text = decode(self._data)
        # `rewritten` reads `fetch: {}` as already blank and would keep it, so it gets a key first.
        if empty := [k for k in SWITCHED_ON if self._stored.get(k) == {} and whole[k] == ""]:
            text = rewritten(text, self._stored | {key: SWITCHED_ON[key] for key in empty})
        return rewritten(text, in_model_order(self._shape, whole)).encode()

    def _remarks(self, problems: list[Problem], data: bytes, tree: Tree) -> list[Remark]:
        names = {own.name for own in every_field(self._form(tree).fields)}
        remarks = []
        for problem, place in placed(problems, self._name, data):
            if problem.file != self._name:
                remarks.append(Remark("", f"{problem.file}：{words.told(problem)}"))
            elif not problem.warning or place.partition(".")[0] in ("", *self._keys):
                remarks.append(_beside_its_field(problem, place, names))
        return remarks


def _opened() -> Tree:
    try:
        return dict(json.loads(request.form["opened"]))
    except (ValueError, TypeError):
        abort(400)


def _without_commands(held: Any) -> Any:
    if not isinstance(held, dict):
        return held
    return {key: value for key, value in held.items() if not is_command(key)}


def _described(value: object) -> str:
    return f"「{value or '空欄'}」" if isinstance(value, str) else "別の内容"


def _supposing(name: str, data: bytes) -> Content | None:
    """The content with the change. Records that no build has bound are bound first, as they stand."""
    if not desk.root.is_dir():
        return None
    bind_records(desk.content, desk.clock.now())
    desk.read()
    return desk.reader.supposing(desk.content, {name: data})


def _new_errors(after: Content) -> list[Problem]:
    """Includes those that the change would cause in drills, such as by removing their station."""
    return list(set(errors_in(after.problems)) - set(desk.content.problems))


def _beside_its_field(problem: Problem, place: str, names: set[str]) -> Remark:
    """Finds the field by the key that the message names, since a line number is not exact enough."""
    key = re.match(r"[a-z_]*", problem.text.ja)
    steps = place.split(".")
    near = [".".join(filter(None, steps[:end])) for end in range(len(steps), -1, -1)]
    keyed = [f"{start}.{key[0]}".strip(".") for start in near if key and key[0]]
    field = next((name for name in (*keyed, *near) if name in names), "")
    if field not in keyed:
        return Remark(field, words.told(problem), problem.warning)
    text = re.sub(r"^[a-z_]+: ", "", problem.text.ja)
    is_missing = re.match(r"[a-z_]+ がありません", text)
    return Remark(field, "入力してください。" if is_missing else text, problem.warning)
