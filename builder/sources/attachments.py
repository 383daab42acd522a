"""Images and PDFs that a record attaches."""

import hashlib
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from builder.model.record import Attachment
from builder.problems import InvalidError, limits, quoted
from builder.sources.folder import read_bytes

# SVG is left out because it can hold scripts.
_SIGNATURES = {b"\x89PNG\r\n": "png", b"\xff\xd8\xff": "jpeg", b"GIF8": "gif", b"%PDF-": "pdf"}


class Attached(NamedTuple):
    name: str  # as published: made from the bytes, never from what staff typed
    title: str
    alt: str
    data: bytes


class AttachableFile(NamedTuple):
    path: str  # as it is on disk, where a Mac may have decomposed its kana
    digest: str


def content_path(attachment: Attachment) -> str:
    return attachment.file.replace("\\", "/").replace("¥", "/").removeprefix("./")


def read_attachment(
    root: Path, attachment: Attachment, files: Mapping[str, AttachableFile]
) -> Attached:
    """Only a file listed in `files` is read, so no path can lead out of the content folder."""
    if content_path(attachment) not in files:
        raise _nothing_to_attach(attachment.file)
    data = read_bytes(root / files[content_path(attachment)].path, limits.ATTACHMENT_BYTES)
    published = published_name(attachment.file, data)
    if not published.endswith(".pdf") and not attachment.alt:
        raise _no_alternative_text(attachment.file)
    return Attached(published, attachment.title, attachment.alt, data)


def published_name(file: str, data: bytes) -> str:
    kind = next((kind for start, kind in _SIGNATURES.items() if data.startswith(start)), None)
    if not kind:
        raise _unknown_format(file)
    return f"attachment-{hashlib.sha256(data).hexdigest()[:10]}.{kind}"


def _nothing_to_attach(file: str) -> InvalidError:
    return InvalidError(
        f"The content folder has no image or PDF to attach at {quoted(file)}.\nPut the file in attachments/, and write its path like attachments/map.png.",
        f"content フォルダーの {quoted(file)} には、添付できる画像や PDF がありません。\nファイルを attachments に置き、attachments/map.png のようにパスを書いてください。",
        form_wording=f"{quoted(file)} が見つかりません。\nもう一度添付してください。",
    )


def _no_alternative_text(file: str) -> InvalidError:
    return InvalidError(
        f"The image {quoted(file)} has no alternative text.\nAdd alt, saying what it shows.",
        f"画像 {quoted(file)} に代替テキストがありません。\n何が写っているかを alt に書いてください。",
        form_wording="画像に代替テキストがありません。\n何が写っているかを「画像の説明」に書いてください。",
    )


def _unknown_format(file: str) -> InvalidError:
    return InvalidError(
        f"{quoted(file)} is not a PNG, JPEG, GIF or PDF.\nSave it as one of those.",
        f"{quoted(file)} は PNG・JPEG・GIF・PDF のどれでもありません。\nどれかの形式で保存してください。",
    )
