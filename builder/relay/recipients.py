"""recipients.yaml: the organisations ("bodies") to notify. No build reads it, so it cannot stop one."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Annotated, Any, NamedTuple

from builder.model.fields import Code, Flag, Line, Name, Shape
from builder.model.kinds import TYPE
from builder.model.labels import Control, Label
from builder.model.origin import Origin
from builder.model.record import Record
from builder.pipeline.content import Content
from builder.problems import (
    ContentError,
    Fault,
    InvalidError,
    KeyPath,
    Problem,
    error,
    quoted,
    warning,
)
from builder.sources.folder import read_bytes, recipient_files
from builder.sources.text import decode
from builder.sources.yaml_files import validated
from builder.sources.yaml_tree import load_tree

# Dots may stand anywhere before the @, as they do in old addresses of Japanese carriers.
_ADDRESS = re.compile(
    r"[\w.!#$%&'*+/^`{|}~-][\w.!#$%&'*+/=^`{|}~-]*@[a-z\d-]+(\.[a-z\d-]+)+", re.A | re.I
)
_QUOTED = re.compile(r'^"(.*)"(?=@)')
_LONGEST_ADDRESS = 254
_Entry = tuple[Any, Origin]  # one recipient as typed


class Recipient(Shape):
    #: The log knows a body by it, so no two may share one.
    name: Annotated[Name, Label("機関名")]
    #: One address.
    email: Annotated[Line, Label("メール")] = ""  # unchecked, so that its body is still telephoned
    phone: Annotated[Line, Label("電話")] = ""
    #: Shown to staff, who send the FAX themselves.
    fax: Annotated[Line, Label("FAX")] = ""
    #: The area codes that it takes. By default, all.
    areas: Annotated[tuple[Code, ...], Label("区域", control=Control.NAMES)] = ()
    #: By default all, private reports included.
    kinds: Annotated[tuple[Annotated[str, TYPE], ...], Label("種類", control=Control.NAMES)] = ()
    #: Whether it is told of drills too.
    drills: Annotated[Flag, Label("訓練")] = False

    @property
    def has_only_fax(self) -> bool:
        return bool(self.fax) and not self.phone

    @property
    def number(self) -> str:
        """What to dial."""
        return f"FAX {self.fax}" if self.has_only_fax else self.phone

    @property
    def name_and_number(self) -> str:
        return f"{self.name} {self.number}".strip()

    def takes(self, record: Record) -> bool:
        in_area = not self.areas or record.area in self.areas
        of_kind = not self.kinds or record.TYPE in self.kinds
        return in_area and of_kind and (self.drills or not record.drill)


class Recipients(NamedTuple):
    by_name: dict[str, Recipient]
    problems: list[Problem]
    complete: bool  # no entry was left out as unreadable


def parse_address(typed: str) -> str:
    address = _plain(typed)
    if len(address) > _LONGEST_ADDRESS or not _ADDRESS.fullmatch(address):
        raise InvalidError(
            f"{quoted(typed)} is not a mail address.\nWrite one address alone, like kiki@example.jp.",
            f"{quoted(typed)} はメールアドレスとして読めません。\nkiki@example.jp のように、アドレスを1つだけ書いてください。",
        )
    return address


def _plain(typed: str) -> str:
    return _QUOTED.sub(r"\1", unicodedata.normalize("NFKC", typed).strip())


def address_key(typed: str) -> str:
    """The same for every way of typing one address."""
    return _plain(typed).lower()


def as_sent(typed: str) -> str:
    """RFC 5321, 4.1.2: a dot that is first, last or doubled before the @ needs quotes."""
    local, _, domain = parse_address(typed).partition("@")
    return f"{local}@{domain}" if all(local.split(".")) else f'"{local}"@{domain}'


def address_faults(typed: str, *key_path: str | int) -> Iterator[Fault]:
    try:
        parse_address(typed)
    except InvalidError as failure:
        yield Fault(key_path, failure.text)


def read_recipients(content: Content) -> Recipients:
    """An entry that cannot be read is reported, and the others are still used."""
    entries: list[_Entry] = []
    unread: list[Problem] = []
    for path in recipient_files(content.context.root):
        try:
            entries += _entries(path.name, read_bytes(path), unread)
        except InvalidError as failure:
            unread.append(failure.at(path.name))
    return _recipients(entries, unread, content)


def recipients_in(file: str, data: bytes, content: Content) -> Recipients:
    """What `read_recipients` would give if this were saved."""
    unread: list[Problem] = []
    entries = list(_entries(file, data, unread))
    return _recipients(entries, unread, content)


def _recipients(entries: Iterable[_Entry], unread: list[Problem], content: Content) -> Recipients:
    by_name: dict[str, Recipient] = {}
    problems: list[Problem] = []
    repeats: Counter[str] = Counter()
    for entry, origin in entries:
        try:
            body: Recipient = validated(Recipient, entry, origin, []).value
        except ContentError as failure:
            unread += failure.problems
            continue
        problems += map(origin.locate, _faults(body, by_name, content))
        name = _unused_name(body.name, by_name, repeats)
        by_name[name] = replace(body, name=name)
    return Recipients(by_name, unread + problems, not unread)


def _entries(file: str, data: bytes, problems: list[Problem]) -> Iterator[_Entry]:
    try:
        tree, lines, faults = load_tree(decode(data))
        if tree and not isinstance(tree, list):
            raise InvalidError(
                "The file is not a list.\nBegin each recipient with “- ”, as in “- {name: …, email: …}”.",
                "リストの形になっていません。\n「- {name: …, email: …}」のように、伝達先ごとに「- 」で始めてください。",
            )
    except InvalidError as failure:
        problems.append(failure.at(file))
        return
    problems += (fault.at(file) for fault in faults)
    by_entry: dict[KeyPath, dict[KeyPath, int]] = {}
    for key_path, line in lines.items():
        by_entry.setdefault(key_path[:1], {})[key_path[1:]] = line
    for index, entry in enumerate(tree):
        if entry:
            yield entry, Origin(file, by_entry[(index,)], within=(index,))


def _unused_name(name: str, taken: dict[str, Recipient], repeats: Counter[str]) -> str:
    """The log knows a body by its name. One that is listed twice is still told twice."""
    unused = name
    while unused in taken:
        repeats[name] += 1
        unused = f"{name}（{repeats[name] + 1}）"
    return unused


def _faults(body: Recipient, earlier: dict[str, Recipient], content: Content) -> Iterator[Fault]:
    if body.email:
        yield from address_faults(body.email, "email")
    if body.fax and not any(character.isdigit() for character in body.fax):
        yield warning(
            ("fax",),
            f"{quoted(body.fax)} is not a FAX number.\nIf you pasted a list, check that it has a column for FAX.",
            f"{quoted(body.fax)} は FAX 番号ではないようです。\n一覧を貼り付けたのなら、FAX の列があるかを確かめてください。",
        )
    if body.name in earlier:
        yield error(
            ("name",),
            f"{quoted(body.name)} is listed twice.\nGive each entry a name of its own.",
            f"{quoted(body.name)} が2回あります。\n「○○課（夜間）」のように、別の名前にしてください。",
        )
    yield from _area_faults(body, content)


def _area_faults(body: Recipient, content: Content) -> Iterator[Fault]:
    """A river whose code was changed by hand may live on under the old one, in its old bulletins."""
    fetch = content.site.settings.fetch
    namesakes = [{area.code for area in group} for group in content.present.namesake_areas]
    for index, code in enumerate(body.areas):
        if code not in content.areas and not (fetch and code in fetch.areas):
            yield warning(
                ("areas", index),
                f"No area here has the code {code}.\nCorrect it, or this recipient will not be notified.",
                f"コード {code} の区域がありません。\n直さないと、この伝達先には伝わりません。",
            )
        same_river = {other for group in namesakes if code in group for other in group}
        for other in sorted(same_river.difference(body.areas)):
            yield warning(
                ("areas", index),
                f"The river with the code {code} seems to have the code {other} too.\nAdd that, or this recipient will not be notified of its records.",
                f"コード {code} の川は、コード {other} でも登録されているようです。\n{other} も加えないと、その発表はこの伝達先に伝わりません。",
            )
