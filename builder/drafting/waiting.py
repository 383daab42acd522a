"""What waits to be issued: drafts in the content folder, and telegrams dropped on the desk."""

import contextlib
import json
from dataclasses import asdict, dataclass, field
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import Any

from builder.drafting.readings import Fields
from builder.drafting.requests import Act, Request
from builder.model.fields import choice
from builder.model.kinds import KINDS, TYPE
from builder.model.notation import folded, station_key
from builder.model.plain import plain
from builder.model.record import ACTIONS, CORRECTS, STATUSES, Action, Record
from builder.model.times import parse_time
from builder.pipeline.content import Content
from builder.problems import InvalidError
from builder.sources.files import read_file
from builder.sources.folder import read_bytes
from builder.sources.text import decode
from builder.sources.yaml_tree import load_tree
from builder.system.cache import digest
from builder.system.files import flush_folder, flush_folders_above, replace_file

# Builds skip this folder. It holds each draft's Basis, and telegrams, which have no draft key.
PENDING = ".hayami-pending"


@dataclass(frozen=True)
class Basis:
    """What a draft was made from. One that was written by hand has only an act."""

    act: Act
    fields: Fields = field(default_factory=dict)
    proposed: dict[str, Any] = field(default_factory=dict)  # what differs from it is an edit
    known: list[str] | None = None  # the area's records at the time


class Draft:
    """`name` is its path from the content folder, once it is issued."""

    def __init__(self, root: Path, name: str) -> None:
        self.name, self._root = name, root
        self.telegram = name.endswith(".xml")
        self.path = root / PENDING / name if self.telegram else root / name
        self.data = read_bytes(self.path)
        self.version = digest(self.data)
        self.tree = self._tree()
        self._basis_path = root / PENDING / f"{name}.json"

    def _tree(self) -> dict[str, Any]:
        if self.telegram:
            sourced = read_file(self.name, self.data).sourced
            return {"type": sourced.value.TYPE, **plain(sourced.value)} if sourced else {}
        try:
            tree = load_tree(decode(self.data))[0]
        except InvalidError:
            return {}
        return tree if isinstance(tree, dict) else {}

    @property
    def kind(self) -> type[Record] | None:
        try:
            return KINDS[str(TYPE.read(self.tree.get("type", "")))]
        except InvalidError:
            return None

    @property
    def drill(self) -> bool:
        return self._choice("status", STATUSES) not in ("", "normal")

    @property
    def area(self) -> str:
        return folded(str(self.tree.get("area", "")))

    @property
    def station(self) -> str:
        return str(self.tree.get("station", ""))

    @property
    def issued(self) -> datetime | None:
        try:
            return parse_time(str(self.tree.get("issued", "")))
        except InvalidError:
            return None

    def _choice(self, key: str, choices: dict[str, str]) -> str:
        try:
            return str(choice(choices).read(self.tree.get(key, "")))
        except InvalidError:
            return ""

    @property
    def takes_the_clock(self) -> bool:
        """Whether it is given its time when it is issued. Attachments have their bulletin's."""
        if self.telegram or not self.kind or self.kind.ADDS_TO_BULLETIN:
            return False
        return self.basis.act is not Act.ENTER

    @property
    def withdraws(self) -> bool:
        return self._choice("action", ACTIONS) == Action.CANCEL

    @property
    def has_readings(self) -> bool:
        """Whether its first screen has anything to go back to."""
        if self.telegram or not self.kind:
            return False
        return bool(self.kind.ASKS) and self.basis.act.has_readings

    def answers(self, code: str, request: Request) -> bool:
        """Whether the request is for the same record."""
        drafted = self.area, self.kind, self.drill, station_key(self.station), self.basis.act
        asked = code, request.kind, request.drill, station_key(request.station), request.act
        return not self.telegram and drafted == asked

    @cached_property
    def basis(self) -> Basis:
        with contextlib.suppress(OSError, ValueError, TypeError, KeyError):
            kept = json.loads(self._basis_path.read_bytes())
            # Releases two and three kept hashes here, and not paths. The draft's time serves instead.
            if any("/" not in key for key in kept["known"] or ()):
                kept["known"] = None
            return Basis(**kept | {"act": Act(kept["act"])})
        # A 訂正 has its bulletin's serial, so it is entered as it stands.
        acts: dict[str, Act] = {Action.CANCEL: Act.WITHDRAW, Action.CORRECTION: Act.ENTER}
        corrects = self.tree.get("corrects") or CORRECTS.match(str(self.tree.get("notice", "")))
        return Basis(
            acts.get(self._choice("action", ACTIONS), Act.CORRECT if corrects else Act.NEXT)
        )

    def keep(self, basis: Basis) -> None:
        self._basis_path.parent.mkdir(parents=True, exist_ok=True)
        replace_file(self._basis_path, json.dumps(asdict(basis), ensure_ascii=False).encode())
        self.basis = basis

    def issue(self, data: bytes) -> None:
        """`data` is the file as its review gives it."""
        target = self._root / self.name
        target.parent.mkdir(parents=True, exist_ok=True)
        if self.telegram:
            self.path.replace(target)
            flush_folders_above(target)
            flush_folder(self.path.parent)
        else:
            replace_file(target, data)
        with contextlib.suppress(OSError):  # it is issued, whatever becomes of this
            self._basis_path.unlink()

    def discard(self) -> None:
        self.path.unlink()
        self._basis_path.unlink(missing_ok=True)


def waiting(content: Content) -> list[str]:
    pending = content.context.root / PENDING
    telegrams = (path.relative_to(pending).as_posix() for path in pending.rglob("*.xml"))
    return sorted([*(name for name, file in content.files.items() if file.draft), *telegrams])


def waiting_for(content: Content, code: str, request: Request) -> Draft | None:
    """The existing draft of the record that the request asks for, if any."""
    drafts = (Draft(content.context.root, name) for name in reversed(waiting(content)))
    return next((draft for draft in drafts if draft.answers(code, request)), None)
