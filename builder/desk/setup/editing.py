"""The editor of a set-up page. Its file takes effect at once, so errors are never saved."""

from collections.abc import Callable, Iterable, Sequence

from flask import flash, redirect, render_template, request
from werkzeug.wrappers import Response

from builder.desk.desk import desk, last_officer
from builder.desk.forms.editor import Editor, Typing, UnsavedError
from builder.desk.forms.form import Form
from builder.desk.forms.remarks import Remark, remark_on, unread_in
from builder.desk.forms.towns import every_town
from builder.desk.forms.trees import Tree
from builder.desk.public_state import PublishingPhase
from builder.desk.setup.leftovers import are_drills, put_away
from builder.imports.new_site import scaffold
from builder.pipeline.content import Content
from builder.pipeline.registering import bind_records
from builder.problems import ContentError, Problem, errors_in, gravest_first
from builder.sources.files import read_file
from builder.sources.folder import FileRole, read_bytes
from builder.sources.text import decode
from builder.sources.yaml_tree import load_tree
from builder.system.files import replace_file
from builder.system.logbook import LogAct

Reply = Response | tuple[str, int]
_DROP_DRILLS = "drop_drills"  # the tick that lets a change remove the drills that it breaks


def file_of(role: FileRole, area: str = "") -> str:
    files = desk.content.files if desk.root.is_dir() else {}
    return next((n for n, f in sorted(files.items()) if (f.role, f.area) == (role, area)), "")


def saved(message: str) -> None:
    desk.read()
    if desk.site.built and desk.public_state().state is PublishingPhase.UNBUILT:
        message += "公開サイトに反映するには、「作成して送信する」を押します。"
    elif desk.site.built and not desk.settings.has_host:
        message += "サイトには、次の発表か、「点検と訓練」で反映されます。"
    flash(message)


class SetupEditor(Editor):
    def screen(
        self, template: str, onward: Callable[[], str], offered: Tree | None = None, **shown: object
    ) -> Reply:
        edit = self.edit(offered)
        if edit.typing is Typing.SAVED:
            return redirect(onward(), 303)
        if edit.typing is Typing.NONE:
            remarks = self._standing_remarks(edit.form)
        else:
            remarks = [remark for remark in unread_in(edit.form) if remark not in edit.refusals]
        page = render_template(
            template, edit=edit, remarks=remarks, every_town=every_town, editor=self, **shown
        )
        return page, 422 if edit.refusals else 200

    def _standing_remarks(self, form: Form) -> list[Remark]:
        """What is amiss in the file as it stands."""
        return unread_in(form)


class ContentEditor(SetupEditor):
    """Of a file that the site is built from. `start` is the text of one that is not there yet."""

    def __init__(self, shape: type, keys: Sequence[str], name: str, start: str = "") -> None:
        data = start.encode() or read_bytes(desk.root / name)
        if not start and (errors := errors_in(read_file(name, data).problems)):
            raise ContentError(errors)
        super().__init__(shape, keys, data, load_tree(decode(data))[0])
        self._name = name

    def _standing_remarks(self, form: Form) -> list[Remark]:
        problems = desk.content.problems if desk.root.is_dir() else []
        in_this_file = (problem for problem in problems if problem.file == self._name)
        return self._remarks(form, filter(self._is_on_this_page, in_this_file))

    def _is_on_this_page(self, problem: Problem) -> bool:
        return not problem.key_path or problem.key_path[0] in self._keys

    def _remarks(self, form: Form, problems: Iterable[Problem]) -> list[Remark]:
        return [
            remark_on(form, problem)
            if problem.file == self._name
            else Remark("", f"{problem.file}：{problem.on_a_form}")
            for problem in gravest_first(problems)
        ]

    def _save(self, form: Form, data: bytes) -> None:
        if unread := unread_in(form):
            raise UnsavedError(*unread)
        after = _supposing(self._name, data)
        errors = _new_errors(after) if after else errors_in(read_file(self._name, data).problems)
        broken = sorted({problem.file for problem in errors})
        if self._name not in broken and (refusals := self._refusals(form, data)):
            raise UnsavedError(*refusals)
        if self._name in broken or not are_drills(broken):
            raise UnsavedError(*self._remarks(form, errors))
        if broken and _DROP_DRILLS not in request.form:
            words = f"この変更は、これまでの訓練（{len(broken)}件）と合いません。"
            raise UnsavedError(Remark(_DROP_DRILLS, words))
        if not self._is_agreed(data, after):
            raise UnsavedError
        put_away(broken)
        self._write(data)
        saved("保存しました。")

    def _refusals(self, _form: Form, _data: bytes) -> list[Remark]:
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
        desk.log(last_officer(), LogAct.CONFIGURED, self._name, drill=False, detail=detail)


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
