"""Brings the content folder up to the host. What it replaces or removes is kept in logs/removed/."""

import json
from typing import Any

from builder.hosting.area_comparison import compare_area
from builder.hosting.changes import AreaCatchUp
from builder.hosting.downloads import as_yaml, naming, read_checked, read_keys
from builder.hosting.host import NOT_HAYAMIS, AbsentError, Host
from builder.model.notation import parse_code
from builder.model.published import NOTHING_PUBLISHED, PublishedSite
from builder.model.site import PUBLIC_SETTINGS, Settings
from builder.pipeline.content import Content
from builder.pipeline.from_host import AreaChanges, require_inside, store_new
from builder.pipeline.register_folder import RegisterFolder
from builder.pipeline.registering import bind_records
from builder.problems import HayamiError, InvalidError, UsageError, limits
from builder.problems.language import Text
from builder.sources.folder import FileRole, role
from builder.sources.yaml_text import yaml_text
from builder.system.clock import never
from builder.system.files import keep_a_copy, replace_file


class CatchUp:
    """One run. `copied` and `removed` are paths from the content folder."""

    def __init__(self, content: Content, host: Host) -> None:
        self._content, self._host = content, host
        self._root, self._now = content.context.root, content.context.now
        self.copied: list[str] = []
        self.removed: list[str] = []
        self.has_new_lines = False  # for the register, even if no file was needed
        self.failures: list[Text] = []
        self.cautions: list[Text] = []

    def run(self) -> None:
        """Raises for a fault in the whole site. A bad river or record is noted and skipped."""
        with naming(self._host, "status.json"):
            if (shown := self._host.status()) is NOTHING_PUBLISHED:
                raise AbsentError
        if len(shown.areas) > limits.AREAS:
            raise InvalidError(*NOT_HAYAMIS)
        if self._content.files and shown.sample != self._content.site.settings.sample:
            raise _sample_and_real()
        with naming(self._host, "standby.json"):
            self._copy_settings(json.loads(self._host.read("standby.json")))
        for code in shown.areas:
            try:
                self._copy_area(shown, code)
            except HayamiError as failure:
                self.failures.append(failure.text)

    def _copy_settings(self, standby: dict[str, Any]) -> None:
        public = {
            key: value for key, value in standby["settings"].items() if key in PUBLIC_SETTINGS
        }
        added_keys = {"base_url": f"{self._host.address}/", "confirm": "true"}
        settings: Settings = read_keys("site.yaml", public | added_keys)
        if self._content.has_settings:
            ours = self._content.site.settings
            if (name := settings.publisher or settings.title) != (ours.publisher or ours.title):
                self.cautions.append(_other_feed_ids(name))
            return
        files = {"site.yaml": as_yaml(settings)}
        if readings := read_keys("readings.yaml", standby["readings"]):
            files["readings.yaml"] = yaml_text(dict, readings).encode()
        for name, text in list(standby["pages"].items())[: limits.PAGES]:
            files[f"pages/{parse_code(name)}.md"] = text.encode()
        for name, data in files.items():
            read_checked(name, data)
        for name, data in files.items():
            self._keep(name, data)

    def _copy_area(self, shown: PublishedSite, code: str) -> None:
        compared = compare_area(self._content, self._host, shown, code)
        if compared.damage:  # without their register, the records would be bound to today's river
            raise compared.damage
        area = AreaCatchUp(compared, self._host, is_late=never)
        changes = area.changes()
        self.failures += area.failures
        self.cautions += area.cautions
        self._store(changes)

    def _store(self, changes: AreaChanges) -> None:
        """The register goes first, or a build meanwhile would bind the records to today's river."""
        for name in changes.files:
            require_inside(self._root, name)
        if changes.lines:
            self.has_new_lines = True
            bind_records(self._content, self._now, only=[changes.code])
        for name in changes.removed:
            keep_a_copy(self._root, name, self._now)
            if role(name) == FileRole.EDITION:
                (self._root / name).unlink()
        restored = RegisterFolder(self._root).add(changes.code, changes.lines, changes.editions)
        # Staff need hear of the register's files only where a build has said that one is gone.
        self.copied += [p.file for p in self._content.problems if p.file in restored]
        for name, data in changes.files.items():
            if name in changes.removed:
                replace_file(self._root / name, data)
                self.copied.append(name)
                self.cautions.append(_replaced(name))
            else:
                self._keep(name, data)
        for name in changes.removed:
            if role(name) == FileRole.RECORD and name not in changes.files:
                (self._root / name).unlink()
                self.removed.append(name)

    def _keep(self, name: str, data: bytes) -> None:
        if store_new(self._root, name, data):
            self.copied.append(name)


def _other_feed_ids(publisher: str) -> Text:
    return Text(
        f"The host's feeds take their ids from “{publisher}”.\nSet publisher in site.yaml to that name before you send, or feed readers will treat the feeds as new.",
        f"公開サイトのフィードの ID は「{publisher}」から作られています。\n送信する前に、site.yaml の publisher を同じにしてください。",
    )


def _replaced(name: str) -> Text:
    return Text(
        f"{name} has been replaced. Yours is kept in logs/removed/: if you had revised it too, compare the two.",
        f"{name} を置き換えました。元のファイルは logs/removed にあります。こちらでも改定していたなら、見比べてください。",
    )


def _sample_and_real() -> UsageError:
    return UsageError(
        "Either the public site or this folder is a sample, and the other is real. Nothing was copied.\nCheck the address, and sample in site.yaml.",
        "公開サイトとこのフォルダーの一方が見本で、他方が本物です。何も取り込んでいません。\nアドレスと、site.yaml の sample を確かめてください。",
    )
