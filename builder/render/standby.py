"""The files from which `hayami catch-up` restores the content. They hold only what was issued.

They are written from the model, so a file's name and comments are never published.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from builder.model.places import Edition
from builder.model.plain import plain
from builder.model.record import Attachment, Record, Supplement
from builder.model.site import PUBLIC_SETTINGS, Settings
from builder.register.lines import RegisterLine, line_keys
from builder.render.data import to_json
from builder.render.views import RecordView, RiverView, Site


def standby_json(site: Site) -> bytes:
    settings = plain(site.settings)
    return to_json(
        {
            "sample": site.settings.sample,
            "settings": {key: settings[key] for key in PUBLIC_SETTINGS if key in settings},
            "readings": site.glossary,
            "pages": {page.name: f"# {page.title}{page.body}" for page in site.pages},
        }
    )


def records_json(view: RiverView, settings: Settings) -> bytes:
    return to_json(
        {
            "sample": settings.sample,
            "river": plain(view.river) if view.river else None,
            "followed": view.area.followed,
            "records": [listed._asdict() for listed in view.records],
        }
    )


def register_path(area: str) -> str:
    return f"rivers/{area}/register.json"


def register_json(
    lines: Sequence[RegisterLine], editions: Mapping[str, Edition], sample: bool
) -> bytes:
    public = [line for line in lines if not line.private]
    named = {line.edition for line in public}
    return to_json(
        {
            "sample": sample,
            "lines": [line_keys(line) for line in public],
            "editions": {name: plain(editions[name]) for name in sorted(named & editions.keys())},
        }
    )


def source_json(view: RecordView, settings: Settings) -> bytes:
    """`files` is empty if the published bulletin.xml is an exact copy of the record's only file."""
    record, (current, *earlier) = view.issue.record, view.sources
    is_as_received = view.telegram and record.FILE_STEM == "bulletin" and not settings.sample
    if is_as_received and not (earlier or view.attachments):
        return to_json({"sample": False, "files": []})
    attachments = tuple(
        Attachment(file=f"attachments/{a.name}", title=a.title, alt=a.alt) for a in view.attachments
    )
    files = [_file(source, ()) for source in earlier] + [_file(current, attachments)]
    if view.telegram and attachments:
        supplement = Supplement(
            area=record.area, serial=record.serial, issued=record.issued, status=record.status
        )
        files.append(_typed(supplement, attachments))
    return to_json({"sample": settings.sample, "files": files})


def _file(source: bytes | Record, attachments: tuple[Attachment, ...]) -> dict[str, object]:
    if isinstance(source, bytes):
        return {"telegram": source.decode()}
    return _typed(source, attachments)


def _typed(record: Record, attachments: tuple[Attachment, ...]) -> dict[str, object]:
    keys = plain(replace(record, attachments=attachments))
    # The status is always written, so that text resembling a drill's is not questioned on reading.
    return {"record": {"type": record.TYPE, "status": record.status, **keys}}
