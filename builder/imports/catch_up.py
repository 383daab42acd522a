"""Copies into the content folder the records and rivers that the host has, or has changed since.

Nothing from the host is trusted. Each file is validated as content before it is kept, and its
name is made here, from what was read.
"""

import contextlib
import json
from collections.abc import Iterator
from functools import cached_property
from typing import Any

from builder.hosting.host import ATTACHMENT_NAME, record_files
from builder.hosting.public import MOST_BYTES, UNCACHED
from builder.imports.our_area import OurArea
from builder.model.notation import parse_code
from builder.model.origin import UNFOLLOWED
from builder.model.places import River
from builder.model.plain import plain
from builder.model.published import ListedRecord, PublishedArea
from builder.model.record import Record
from builder.model.site import PUBLIC_SETTINGS, Settings
from builder.model.times import parse_time
from builder.pipeline.content import Content
from builder.pipeline.register_folder import RegisterFolder
from builder.pipeline.registering import bind_records
from builder.problems import HayamiError, InvalidError, UsageError, limits
from builder.problems.language import Text
from builder.register.comparing import Lead, PublishedRegister
from builder.register.identity import caught_up_mark, record_path
from builder.register.lines import Line
from builder.render.standby import register_path
from builder.sources.attachments import published_name
from builder.sources.files import read_file
from builder.sources.published import DAMAGE, parse_record_path, read_status
from builder.sources.register_files import read_published_register
from builder.sources.yaml_text import yaml_text
from builder.system.cache import digest
from builder.system.files import keep_a_copy, replace_file
from builder.system.network import Network, NetworkError

_NOT_HAYAMIS = Text(
    "This file is not in the form that Hayami writes.\nCheck the address, and send the site again from the machine that built it.",
    "Hayami が作ったファイルの形になっていません。\nアドレスを確かめ、作成したパソコンからサイトを送り直してください。",
)


class CatchUp:
    """One run. `copied` are paths from the content folder."""

    def __init__(self, content: Content, network: Network, address: str) -> None:
        self._content, self._network = content, network
        self._root, self._host = content.context.root, Settings(base_url=address)
        self._now = content.context.now
        self.copied: list[str] = []
        self.failures: list[Text] = []
        self.cautions: list[Text] = []

    def run(self) -> None:
        """Raises for a fault in the whole site. A bad river or record is noted and skipped."""
        with self._naming("status.json"):
            if not (status := read_status(self._download("status.json"))):
                raise InvalidError(*_NOT_HAYAMIS)
        if len(status.areas) > limits.AREAS:
            raise InvalidError(*_NOT_HAYAMIS)
        if self._content.files and status.sample != self._content.site.settings.sample:
            raise UsageError(
                "Either the public site or this folder is a sample, and the other is real. Nothing was copied.\nCheck the address, and sample in site.yaml.",
                "公開サイトとこのフォルダーの一方が見本で、他方が本物です。何も取り込んでいません。\nアドレスと、site.yaml の sample を確かめてください。",
            )
        with self._naming("standby.json"):
            self._copy_settings(json.loads(self._download("standby.json")))
        for code, area in status.areas.items():
            with self._going_on_after(f"rivers/{code}/records.json"):
                self._copy_area(code, area)

    def _copy_settings(self, standby: dict[str, Any]) -> None:
        public = {
            key: value for key, value in standby["settings"].items() if key in PUBLIC_SETTINGS
        }
        own_keys = {"base_url": self._host.base_url, "confirm": "true"}
        settings: Settings = _read_keys("site.yaml", public | own_keys)
        if self._content.has_settings:
            own = self._content.site.settings
            if (name := settings.publisher or settings.title) != (own.publisher or own.title):
                self.cautions.append(_other_feed_ids(name))
            return
        files = {"site.yaml": _as_yaml(settings)}
        if readings := _read_keys("readings.yaml", standby["readings"]):
            files["readings.yaml"] = yaml_text(dict, readings).encode()
        for name, text in list(standby["pages"].items())[: limits.PAGES]:
            files[f"pages/{parse_code(name)}.md"] = text.encode()
        for name, data in files.items():
            _read(name, data)
        for name, data in files.items():
            self._keep(name, data)

    def _copy_area(self, code: str, area: PublishedArea) -> None:
        index = json.loads(self._download(f"rivers/{code}/records.json"))
        theirs, ours = self._register(code), OurArea(self._content, code)
        if index["river"]:
            river = _read_keys("rivers/a.yaml", index["river"])
            if river.code != code:
                raise InvalidError(*_NOT_HAYAMIS)
            self._copy_river(river, ours, theirs)
        # The index leaves out a record that the sending machine did not have itself.
        listed = [ListedRecord(r.path, r.updated, r.level) for r in area.records if r.already_lost]
        listed += [_listed(code, keys) for keys in index["records"][: limits.RECORDS]]
        folder = f"bulletins/{code}/" if index["followed"] else f"{UNFOLLOWED}{code}/"
        compared = ours.compare_records(theirs)
        lacking, downloaded = ours.lacking(listed, compared), {}
        for path in lacking:
            with self._going_on_after(path):
                downloaded[path] = self._record_files(path, folder)
        # The register goes first, or a build meanwhile would bind the records to today's river.
        later = [line for path in downloaded if path in compared for line in compared[path].later]
        self._copy_register(ours, theirs, later, failed=set(lacking) - downloaded.keys())
        for path, files in downloaded.items():
            with self._going_on_after(path):
                is_later = path in compared and compared[path].lead is Lead.THEIRS
                self._keep_record(files, replacing=ours.typed_files(path) if is_later else [])
        forked = (path for path in compared if compared[path].lead is Lead.FORKED)
        self.cautions += [_both_changed(path) for path in sorted(forked) if path not in lacking]

    def _copy_river(self, river: River, ours: OurArea, theirs: PublishedRegister) -> None:
        lead = ours.compare_rivers(theirs)
        if not ours.river_file:
            self._keep(f"rivers/{river.code}.yaml", _as_yaml(river))
        elif lead is Lead.THEIRS:
            bind_records(self._content, self._now, only=[river.code])
            keep_a_copy(self._root, ours.river_file, self._now)
            replace_file(self._root / ours.river_file, _as_yaml(river))
            self.copied.append(ours.river_file)
        elif lead is Lead.FORKED:
            self.cautions.append(_both_changed(ours.river_file))

    def _copy_register(
        self, ours: OurArea, theirs: PublishedRegister, later: list[Line], failed: set[str]
    ) -> None:
        for name in ours.editions_edited_by(theirs, later):
            self._remove(name)
        folder = RegisterFolder(self._root)
        adopted = folder.adopt(ours.code, theirs, without=failed)
        folder.add(ours.code, [line for line in later if ours.has_built(line.path)], {})
        # Staff need hear of the register's files only where a build has said that one is gone.
        self.copied += [name for name in adopted if name in self._files_with_problems]

    @cached_property
    def _files_with_problems(self) -> set[str]:
        return {problem.file for problem in self._content.problems}

    def _keep_record(self, files: dict[str, bytes], replacing: list[str]) -> None:
        for name, data in files.items():
            self._keep(name, data)
        for name in replacing:
            if name not in files:
                self._remove(name)

    def _remove(self, name: str) -> None:
        keep_a_copy(self._root, name, self._now)
        (self._root / name).unlink()

    def _register(self, code: str) -> PublishedRegister:
        try:
            return read_published_register(self._download(register_path(code)), code)
        except NetworkError as failure:
            if failure.http == 404:  # the first three releases published none
                return PublishedRegister([], {})
            raise

    def _record_files(self, path: str, folder: str) -> dict[str, bytes]:
        published = record_files(self._network, self._host, path)
        attachments = {
            f"attachments/{name}": data
            for name, data in published.items()
            if ATTACHMENT_NAME.fullmatch(name) and published_name(name, data) == name
        }
        records = {}
        for ending, data in _record_sources(published):
            record: Record = _read(f"bulletins/a{ending}", data)
            attached = {attachment.file for attachment in record.attachments}
            if record.draft or record_path(record) != path or attached - attachments.keys():
                raise InvalidError(*_NOT_HAYAMIS)
            stem = f"{path.split('/')[2]}-{digest(data)[:8]}{caught_up_mark(record)}"
            records[folder + stem + ending] = data
        return attachments | records

    def _keep(self, name: str, data: bytes) -> None:
        path = self._root / name
        if not path.resolve().is_relative_to(self._root.resolve()):
            raise InvalidError(
                f"{name} would lie outside the content folder.\nReplace the link that leads there with a folder.",
                f"{name} が content フォルダーの外になります。\nリンクをやめて、フォルダーそのものを置いてください。",
            )
        if not (path.exists() or path.is_symlink()):
            path.parent.mkdir(parents=True, exist_ok=True)
            replace_file(path, data)
            self.copied.append(name)

    def _download(self, path: str) -> bytes:
        return self._network.get(self._host.address(path), MOST_BYTES, UNCACHED).body or b""

    @contextlib.contextmanager
    def _naming(self, path: str) -> Iterator[None]:
        """Whatever is wrong with the host's file becomes an error with its address."""
        try:
            yield
            return
        except HayamiError as failure:
            absent = isinstance(failure, NetworkError) and failure.http == 404
            text = _ABSENT if absent else failure.text
        except DAMAGE:
            text = _NOT_HAYAMIS
        raise HayamiError(*(f"{self._host.address(path)}: {own}" for own in text))

    @contextlib.contextmanager
    def _going_on_after(self, path: str) -> Iterator[None]:
        try:
            with self._naming(path):
                yield
        except HayamiError as failure:
            self.failures.append(failure.text)


def _listed(area: str, keys: dict[str, Any]) -> ListedRecord:
    path = parse_record_path(keys["path"], area)
    return ListedRecord(path, parse_time(keys["updated_at"]), int(keys["level"]))


def _record_sources(published: dict[str, bytes]) -> Iterator[tuple[str, bytes]]:
    """The ending and the bytes of each file that the record had."""
    if telegram := published.get("bulletin.xml"):
        yield ".xml", telegram
        return
    for source in json.loads(published["source.json"])["files"][: limits.SOURCES]:
        if "telegram" in source:
            yield ".xml", source["telegram"].encode()
        else:
            record = _read_keys("bulletins/a.yaml", source["record"])
            yield ".yaml", _as_yaml(record, type=record.TYPE, status=record.status)


def _read(name: str, data: bytes) -> Any:
    if len(data) > limits.FILE_BYTES:
        raise InvalidError(*_NOT_HAYAMIS)
    reading = read_file(name, data)
    if not reading.sourced:
        raise InvalidError(*reading.problems[0].text)
    return reading.sourced.value


def _read_keys(name: str, keys: object) -> Any:
    """JSON is YAML, so the host's keys meet every check and limit that a typed file does."""
    return _read(name, json.dumps(keys, ensure_ascii=False).encode())


def _as_yaml(value: object, **first: str) -> bytes:
    return yaml_text(type(value), first | plain(value)).encode()


def _both_changed(name: str) -> Text:
    return Text(
        f"{name} has been changed both here and on the public site. This machine's is kept, and its next send will replace the other.\nCompare the two, and agree with the other office before you send.",
        f"{name} は、このパソコンと公開サイトの両方で変更されています。こちらの内容を残したため、次の送信で相手の変更が置き換わります。\n両方を見比べ、相手の事務所と確かめてから送ってください。",
    )


def _other_feed_ids(publisher: str) -> Text:
    return Text(
        f"The host's feeds take their ids from “{publisher}”.\nSet publisher in site.yaml to that name before you send, or feed readers will treat the feeds as new.",
        f"公開サイトのフィードの ID は「{publisher}」から作られています。\n送信する前に、site.yaml の publisher を同じにしてください。",
    )


_ABSENT = Text(
    "The host does not have this file.\nCheck the address. A site from an earlier Hayami must first be built and sent again.",
    "公開サイトにこのファイルがありません。\nアドレスを確かめてください。古い Hayami で作ったサイトは、先に作り直して送る必要があります。",
)
