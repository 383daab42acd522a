"""Turns a host's files into content files.

Each is validated as content before it is used, and its name is made here, from what was read.
"""

import contextlib
import json
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from builder.hosting.host import NOT_HAYAMIS, AbsentError, Host
from builder.model.origin import UNFOLLOWED
from builder.model.places import River
from builder.model.plain import plain
from builder.model.published import ListedRecord
from builder.model.record import Record
from builder.model.times import parse_time
from builder.problems import HayamiError, InvalidError, limits
from builder.problems.language import Text
from builder.register.comparing import PublishedRegister
from builder.register.identity import caught_up_mark, record_path
from builder.render.standby import register_path
from builder.sources.attachments import published_name
from builder.sources.files import read_file
from builder.sources.published import DAMAGE, parse_record_path
from builder.sources.register_files import read_published_register
from builder.sources.yaml_text import yaml_text
from builder.system.cache import digest

_ATTACHMENT_NAME = re.compile(r"attachment-[0-9a-f]{10}\.(png|jpeg|gif|pdf)")


class RecordList(NamedTuple):
    """An area's records.json."""

    river: River | None
    records: list[ListedRecord]  # newest first
    folder: str  # where its records belong, from the content folder


class RecordFile(NamedTuple):
    name: str  # from the content folder
    data: bytes
    source: object  # as source.json lists it
    record: Record

    @property
    def telegram(self) -> bytes:
        return self.data if self.name.endswith(".xml") else b""


class DownloadedRecord(NamedTuple):
    files: list[RecordFile]
    attachments: dict[str, bytes]


@contextlib.contextmanager
def naming(host: Host, path: str) -> Iterator[None]:
    """Whatever is wrong with the host's file becomes an error with its address."""
    try:
        yield
    except HayamiError as failure:
        raise HayamiError(*_addressed(host, path, failure.text)) from None
    except DAMAGE:
        raise InvalidError(*_addressed(host, path, NOT_HAYAMIS)) from None


def _addressed(host: Host, path: str, text: Text) -> Text:
    return Text(*(f"{host.address}/{path}: {words}" for words in text))


def download_register(host: Host, code: str) -> PublishedRegister | None:
    """None if the site is of one of the first three releases."""
    with naming(host, register_path(code)):
        try:
            return read_published_register(host.read(register_path(code)), code)
        except AbsentError:
            return None


def download_listing(host: Host, code: str) -> RecordList | None:
    """None if the site is of one of the first two releases."""
    path = f"rivers/{code}/records.json"
    with naming(host, path):
        try:
            keys = json.loads(host.read(path))
        except AbsentError:
            return None
        river = read_keys("rivers/a.yaml", keys["river"]) if keys["river"] else None
        if river and river.code != code:
            raise InvalidError(*NOT_HAYAMIS)
        records = [_listed(code, listed) for listed in keys["records"][: limits.RECORDS]]
        folder = f"bulletins/{code}/" if keys["followed"] else f"{UNFOLLOWED}{code}/"
        return RecordList(river, records, folder)


def _listed(area: str, keys: dict[str, Any]) -> ListedRecord:
    path = parse_record_path(keys["path"], area)
    return ListedRecord(path, parse_time(keys["updated_at"]), int(keys["level"]))


def download_record(host: Host, path: str, folder: str) -> DownloadedRecord:
    with naming(host, path):
        sources = json.loads(host.read(f"{path}source.json", 2 * limits.FILE_BYTES))["files"]
        attachments = _attachments(host, path)
        if not sources:
            sources = [{"telegram": host.read(f"{path}bulletin.xml", limits.FILE_BYTES).decode()}]
        files = []
        for source in sources[: limits.SOURCES]:
            ending, data = _source_file(source)
            record: Record = read_checked(f"bulletins/a{ending}", data)
            attached = {attachment.file for attachment in record.attachments}
            if record.draft or record_path(record) != path or attached - attachments.keys():
                raise InvalidError(*NOT_HAYAMIS)
            stem = f"{path.split('/')[2]}-{digest(data)[:8]}{caught_up_mark(record)}"
            files.append(RecordFile(folder + stem + ending, data, source, record))
        return DownloadedRecord(files, attachments)


def _attachments(host: Host, path: str) -> dict[str, bytes]:
    described = "bulletin.json" if re.search(r"/\d[-\d]+/$", path) else "notice.json"
    listed = json.loads(host.read(path + described, limits.FILE_BYTES))["attachments"]
    names = [attached["file"] for attached in listed]
    if len(names) > limits.ATTACHMENTS or not all(map(_ATTACHMENT_NAME.fullmatch, names)):
        raise InvalidError(*NOT_HAYAMIS)
    files = {name: host.read(path + name, limits.ATTACHMENT_BYTES) for name in names}
    return {f"attachments/{n}": data for n, data in files.items() if published_name(n, data) == n}


def _source_file(source: dict[str, Any]) -> tuple[str, bytes]:
    """The ending and the bytes of a file that the record had."""
    if "telegram" in source:
        return ".xml", source["telegram"].encode()
    record = read_keys("bulletins/a.yaml", source["record"])
    return ".yaml", as_yaml(record, type=record.TYPE, status=record.status)


def read_checked(name: str, data: bytes) -> Any:
    if len(data) > limits.FILE_BYTES:
        raise InvalidError(*NOT_HAYAMIS)
    parsed = read_file(name, data)
    if not parsed.sourced:
        raise InvalidError(*parsed.problems[0].text)
    return parsed.sourced.value


def read_keys(name: str, keys: object) -> Any:
    """JSON is YAML, so the host's keys meet every check and limit that a typed file does."""
    return read_checked(name, json.dumps(keys, ensure_ascii=False).encode())


def as_yaml(value: object, **first: str) -> bytes:
    return yaml_text(type(value), first | plain(value)).encode()
