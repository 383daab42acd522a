"""Loads one area's files, and makes its timelines from them."""

import pickle
from collections.abc import Container, Mapping
from datetime import datetime
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple

from builder.model.origin import Sourced
from builder.model.places import Edition, River
from builder.model.record import Attachment, Record
from builder.model.site import Settings
from builder.model.unread import Unread
from builder.pipeline.files import parse_file
from builder.problems import HayamiError, InvalidError
from builder.register.area import Register
from builder.register.lines import RegisterEvent, RegisterLine
from builder.rules.timeline import AreaRecords, Timelines, timelines
from builder.rules.timeline.stages import OfficeLogs
from builder.rules.town_readings import TownReadings
from builder.sources.attachments import AttachableFile, content_path
from builder.sources.folder import FileRole, read_content_file, register_name
from builder.sources.postal import directory
from builder.sources.sorting import ContentFile, Files
from builder.system.cache import Cache, unpack


class AreaContext(NamedTuple):
    """What every area is derived with."""

    root: Path
    settings: Settings
    glossary: dict[str, str]
    readings_digest: str  # of the glossary, and of the readings in the settings
    attachable: dict[str, AttachableFile]
    cache: Cache
    now: datetime

    @property
    def town_readings(self) -> TownReadings:
        return TownReadings(self.settings.municipalities, self.glossary, directory())

    def attachment_digest(self, attachment: Attachment) -> str:
        file = self.attachable.get(content_path(attachment))
        return file.digest if file else ""


class AreaInput(NamedTuple):
    code: str
    files: Files
    river_unread: bool  # a file that cannot be read may be its river's
    logs: OfficeLogs
    private_logs: OfficeLogs  # with the private 水防警報 too, for the sheets of private records
    unwanted: Mapping[str, str] = {}  # keys of views to omit, as probably published already
    with_archive: bool = False  # the views of floods lifted long ago are wanted too

    @property
    def is_only_a_register(self) -> bool:
        """Whether its river and all its records are gone."""
        return all(file.is_hayamis for file in self.files.values())


def read_timelines(context: AreaContext, area: AreaInput) -> Timelines:
    return timelines(load_area(context, area)[1], context.now)


def load_area(
    context: AreaContext, area: AreaInput, leaving_out: Container[str] = ()
) -> tuple[Sourced[River] | None, AreaRecords]:
    packed = _parsed(context, area)
    loaded: dict[str, Sourced[Any]] = {
        name: unpack(data) for name, data in packed.items() if name not in leaving_out
    }
    staffs = [sourced for name, sourced in loaded.items() if not area.files[name].is_hayamis]
    river = next((sourced for sourced in staffs if isinstance(sourced.value, River)), None)
    return river, AreaRecords(
        records=[sourced for sourced in staffs if isinstance(sourced.value, Record)],
        unread=[sourced for sourced in staffs if isinstance(sourced.value, Unread)],
        register=_register(context.settings, area, loaded, river.value if river else None),
        attached=context.attachment_digest,
        sample=context.settings.sample,
        logs=area.logs,
        private_logs=area.private_logs,
    )


def _register(
    settings: Settings, area: AreaInput, loaded: Mapping[str, Sourced[Any]], river: River | None
) -> Register:
    if settings.sample:
        return Register([], {}, Edition(area=area.code, publisher=settings.publisher, river=river))
    listed = loaded.get(register_name(area.code))
    lines: list[RegisterLine] = listed.value if listed and isinstance(listed.value, list) else []
    stored = {
        PurePosixPath(name).stem: sourced.value
        for name, sourced in loaded.items()
        if isinstance(sourced.value, Edition)
    }
    if area.river_unread and not (river or area.is_only_a_register):
        editions = [
            stored.get(line.edition) for line in lines if line.event is RegisterEvent.EDITION
        ]
        river = editions[-1].river if editions and editions[-1] else None
    return Register(
        lines, stored, Edition(area=area.code, publisher=settings.publisher, river=river)
    )


def _parsed(context: AreaContext, area: AreaInput) -> dict[str, bytes]:
    """Each file's packed value, by its name."""
    kept = pickle.loads(context.cache.get(f"parsed/{area.code}") or pickle.dumps({}))
    parsed = {
        (name, file.digest): file.parsed
        or kept.get((name, file.digest))
        or _parsed_again(context.root, name, file)
        for name, file in area.files.items()
    }
    if parsed.keys() != kept.keys():
        context.cache.put(f"parsed/{area.code}", pickle.dumps(parsed))
    return {name: data for (name, _), data in parsed.items()}


def _parsed_again(root: Path, name: str, file: ContentFile) -> bytes:
    try:
        again = parse_file(name, read_content_file(root, name))
        # Another process may have added to the register, which only ever grows.
        if again.digest == file.digest or file.role == FileRole.REGISTER:
            return again.parsed
    except InvalidError:
        pass
    raise HayamiError(
        f"{name} changed during the build.\nBuild again.",
        f"ビルド中に {name} が変更されました。\nもう一度ビルドしてください。",
    )
