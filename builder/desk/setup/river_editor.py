"""The form of a river that is already on the site. Once it has real records, a change is a revision."""

from dataclasses import dataclass
from typing import NamedTuple

from flask import request
from werkzeug.datastructures import MultiDict

from builder.desk.desk import desk
from builder.desk.forms import Tree
from builder.desk.setup.editing import FileEditor, Remark
from builder.desk.setup.forms import SetupForm
from builder.desk.setup.leftovers import are_drills, records_of
from builder.desk.setup.recipients import follow_river
from builder.desk.setup.river_changes import effects_now, river_changes
from builder.model.places import River
from builder.pipeline.content import Content
from builder.pipeline.files import parse_file
from builder.relay.recipients import read_recipients
from builder.sources.yaml_files import shape_keys
from builder.system.cache import digest, unpack

RIVER_KEYS = tuple(shape_keys(River))
_GAUGE_LISTS = ("stations", "other_stations")
_CODE_IN_USE = "発表のある区域のコードは、変えられません。新しいコードの区域を足して、この区域を廃止してください。"
_RECIPIENTS_UNREAD = "伝達先の一覧に誤りがあるため、コードを変えると伝達先が付いてきません。先に「伝達先」を直してください。"


class Revision(NamedTuple):
    """What the officer is shown before saving."""

    changes: list[str]
    effects: list[str]
    key: str  # the button posts it, so that nothing is saved that has not been shown


@dataclass(frozen=True)
class RevisionForm(SetupForm):
    """A name that is typed over becomes a former name."""

    issued_names: frozenset[str] = frozenset()  # those that records may have used

    def filled(self, posted: "MultiDict[str, str]") -> Tree:
        tree = super().filled(posted)
        taken = {row.get("name") for key in _GAUGE_LISTS for row in tree.get(key) or ()}
        for key in filter(tree.get, _GAUGE_LISTS):
            rows = zip(self.tree[key], tree[key], strict=True)
            tree[key] = [self._renamed(before, after, taken) for before, after in rows]
        return self._renamed(self.tree, tree, {tree.get("name")})

    def _renamed(self, before: Tree, after: Tree, taken: set[object]) -> Tree:
        name = before.get("name")
        if name == after.get("name"):
            return after
        former = [*(after.get("former_names") or ()), *({name} & self.issued_names)]
        return after | {"former_names": [n for n in dict.fromkeys(former) if n not in taken] or ""}


class RiverEditor(FileEditor):
    def __init__(self, name: str) -> None:
        super().__init__(River, RIVER_KEYS, name)
        self._before = self._river(self._data)
        self.has_real_records = not are_drills(records_of(self._before.code))
        self.revision: Revision | None = None

    def _river(self, data: bytes) -> River:
        river: River = unpack(parse_file(self._name, data).parsed).value
        return river

    def _form(self, tree: Tree) -> SetupForm:
        rows = (row for key in _GAUGE_LISTS for row in self._stored.get(key) or ())
        names = [row["name"] for row in (self._stored, *rows)] if self.has_real_records else []
        return RevisionForm(River, tree, keys=RIVER_KEYS, issued_names=frozenset(names))

    def _refusals(self, data: bytes) -> list[Remark]:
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
        changes = river_changes(self._before, river)
        if not (self.has_real_records and changes and after) or request.form.get("revision") == key:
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
