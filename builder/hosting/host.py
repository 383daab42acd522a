"""Asks the host what it shows. More than one machine may send to it."""

import contextlib
import json
import re

from builder.hosting.heartbeat import Beat, read_beat
from builder.hosting.public import MOST_BYTES, UNCACHED
from builder.model.published import NOTHING_PUBLISHED, PublishedSite
from builder.model.site import Settings
from builder.output.site_folder import HEARTBEAT
from builder.problems import HayamiError, InvalidError, limits
from builder.sources.published import read_status
from builder.system.clock import Clock
from builder.system.network import Network, NetworkError

_ANSWER_SECONDS = 5  # a warning may be waiting to go out
_SILENCE_SECONDS = 30  # a host that has not answered is not waited for again this soon
ATTACHMENT_NAME = re.compile(r"attachment-[0-9a-f]{10}\.(png|jpeg|gif|pdf)")


class Host:
    """A method returns None if the host does not answer, or its answer cannot be read."""

    def __init__(self, network: Network, clock: Clock) -> None:
        self._network, self._clock = network, clock
        self._silent_until = 0.0

    def revisions(self, settings: Settings) -> object:
        if (data := self._ask(settings, "latest.json")) == b"":
            return []
        with contextlib.suppress(ValueError, LookupError, TypeError, RecursionError):
            return json.loads(data or b"")["revisions"]
        return None

    def status(self, settings: Settings) -> PublishedSite | None:
        data = self._ask(settings, "status.json")
        return NOTHING_PUBLISHED if data == b"" else read_status(data or b"")

    def beat(self, settings: Settings) -> Beat | None:
        return read_beat(self._ask(settings, HEARTBEAT) or b"")

    def record_files(self, settings: Settings, folder: str) -> dict[str, bytes]:
        """The record's files by path. Empty if any of them cannot be downloaded."""
        try:
            files = record_files(self._network, settings, folder, _ANSWER_SECONDS)
        except HayamiError:
            return {}
        return {folder + name: data for name, data in files.items()}

    def _ask(self, settings: Settings, path: str) -> bytes | None:
        """Empty only if the host says that it has no such file. An empty file is a damaged one."""
        if not settings.base_url or self._clock.monotonic() < self._silent_until:
            return None
        try:
            address = settings.address(path)
            answer = self._network.get(address, MOST_BYTES, UNCACHED, seconds=_ANSWER_SECONDS)
        except NetworkError as failure:
            if not failure.http:
                self._silent_until = self._clock.monotonic() + _SILENCE_SECONDS
            return b"" if failure.http == 404 else None
        return answer.body or None


def record_files(
    network: Network, settings: Settings, folder: str, seconds: float | None = None
) -> dict[str, bytes]:
    """Downloads the files from which a published record can be restored, by name."""

    def download(name: str, most: int) -> bytes:
        return (
            network.get(settings.address(folder + name), most, UNCACHED, seconds=seconds).body
            or b""
        )

    described = "bulletin.json" if re.search(r"/\d[-\d]+/$", folder) else "notice.json"
    files = {
        described: download(described, limits.FILE_BYTES),
        "source.json": download("source.json", 2 * limits.FILE_BYTES),
    }
    try:
        attached = [own["file"] for own in json.loads(files[described])["attachments"]]
        is_one_telegram = not json.loads(files["source.json"])["files"]
        sound = all(map(ATTACHMENT_NAME.fullmatch, attached))
    except (ValueError, LookupError, TypeError, RecursionError):
        sound = False
    if not sound or len(attached) > limits.ATTACHMENTS:
        raise InvalidError(
            f"{described} or source.json is not in the form that Hayami writes.\nBuild on the machine that sent it, and send the site again.",
            f"{described} か source.json が、Hayami の書いたものと違います。\n送信元のパソコンでビルドし、サイトを送り直してください。",
        )
    if is_one_telegram:
        files["bulletin.xml"] = download("bulletin.xml", limits.FILE_BYTES)
    return files | {name: download(name, limits.ATTACHMENT_BYTES) for name in attached}
