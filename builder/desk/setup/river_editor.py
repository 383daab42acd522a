"""The editors of a river's file. Once the river has real records, a change is a revision."""

from dataclasses import replace
from typing import NamedTuple

from flask import request

from builder.desk.desk import desk
from builder.desk.forms.form import Form, shown_keys
from builder.desk.forms.remarks import Remark
from builder.desk.forms.trees import Tree, rows_in
from builder.desk.setup.editing import ContentEditor
from builder.desk.setup.leftovers import are_drills, records_of
from builder.desk.setup.recipients import follow_river
from builder.desk.setup.river_changes import effects_now, river_changes
from builder.model.places import River
from builder.pipeline.content import Content
from builder.pipeline.files import parse_file
from builder.register.identity import facts_digest
from builder.relay.recipients import read_recipients
from builder.system.cache import digest, unpack

_GAUGE_LISTS = ("stations", "other_stations")
_CODE_IN_USE = "発表のある区域のコードは、変えられません。新しいコードの区域を足して、この区域を廃止してください。"
_RECIPIENTS_UNREAD = "伝達先の一覧に誤りがあるため、コードを変えると伝達先が付いてきません。先に「伝達先」を直してください。"


class Revision(NamedTuple):
    """What the officer is shown before saving."""

    changes: list[str]
    effects: list[str]
    key: str  # the button posts it, so that nothing is saved that has not been shown


class RiverEditor(ContentEditor):
    def __init__(self, name: str, start: str = "") -> None:
        super().__init__(River, shown_keys(River), name, start)

    def _form(self, tree: Tree) -> Form:
        """Each station is offered the municipalities of all, without any one station's districts."""
        towns = {
            town["code"]: {key: value for key, value in town.items() if key != "districts"}
            for gauge in _gauges(tree)
            for town in rows_in(gauge.get("municipalities"))
            if "code" in town
        }
        return replace(super()._form(tree), towns=list(towns.values()))


class RevisionEditor(RiverEditor):
    """Of a river that is already on the site."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._before = self._river(self._data)
        self.has_real_records = not are_drills(records_of(self._before.code))
        self.revision: Revision | None = None

    def _river(self, data: bytes) -> River:
        river: River = unpack(parse_file(self._name, data).parsed).value
        return river

    def _filled(self, form: Form) -> Tree:
        tree = super()._filled(form)
        taken = {gauge.get("name") for gauge in _gauges(tree)}
        for key in filter(tree.get, _GAUGE_LISTS):
            rows = zip(form.tree[key], tree[key], strict=True)
            tree[key] = [self._renamed(before, after, taken) for before, after in rows]
        return self._renamed(form.tree, tree, {tree.get("name")})

    def _renamed(self, before: Tree, after: Tree, taken: set[object]) -> Tree:
        """A name that is typed over becomes a former name, if records may have used it."""
        name = before.get("name")
        if name == after.get("name"):
            return after
        former = list(rows_in(after.get("former_names")))
        stored_names = [row["name"] for row in (self._stored, *_gauges(self._stored))]
        if self.has_real_records and name in stored_names:
            former.append(name)
        return after | {"former_names": [n for n in dict.fromkeys(former) if n not in taken] or ""}

    def _refusals(self, _form: Form, data: bytes) -> list[Remark]:
        if self._river(data).code == self._before.code:
            return []
        # Telegrams would go on under the old code, without the river's municipalities.
        if self.has_real_records:
            return [Remark("code", _CODE_IN_USE)]
        return (
            [] if read_recipients(desk.content).complete else [Remark("code", _RECIPIENTS_UNREAD)]
        )

    def _is_agreed(self, data: bytes, after: Content | None) -> bool:
        river, key = self._river(data), digest(data)
        # Furigana and crests are not facts of a record, so a change in them revises nothing.
        is_revision = self.has_real_records and facts_digest(river) != facts_digest(self._before)
        changes = river_changes(self._before, river)
        if not (is_revision and changes and after) or request.form.get("revision") == key:
            return True
        self.revision = Revision(
            changes, [*effects_now(desk.content, after, self._before, river)], key
        )
        return False

    def _write(self, data: bytes, detail: str = "") -> None:
        after = self._river(data)
        super()._write(data, "\n".join(river_changes(self._before, after)))
        if after.code != self._before.code:
            follow_river(self._before.code, after.code)


def _gauges(river: Tree) -> list[Tree]:
    return [gauge for key in _GAUGE_LISTS for gauge in rows_in(river.get(key))]
