"""Reads what a host has. More than one machine may send to it, so nothing from it is trusted."""

import threading
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from builder.hosting.heartbeat import Beat, read_beat
from builder.hosting.public import MOST_BYTES, UNCACHED
from builder.model.published import NOTHING_PUBLISHED, PublishedSite, SiteState
from builder.output.site_folder import HEARTBEAT, SiteFolder
from builder.problems import HayamiError, InvalidError, os_cause
from builder.problems.language import Text
from builder.sources.published import read_latest, read_status

if TYPE_CHECKING:
    from builder.system.network import Network

NOT_HAYAMIS = Text(
    "This file is not in the form that Hayami writes.\nCheck the address, and send the site again from the machine that built it.",
    "Hayami が作ったファイルの形になっていません。\nアドレスを確かめ、作成したパソコンからサイトを送り直してください。",
)


class AbsentError(HayamiError):
    """The host says that it has no such file."""

    def __init__(self) -> None:
        super().__init__(
            "The host does not have this file.\nCheck the address. A site from an earlier Hayami must first be built and sent again.",
            "公開サイトにこのファイルがありません。\nアドレスを確かめてください。古い Hayami で作ったサイトは、先に作り直して送る必要があります。",
        )


class SilenceError(HayamiError):
    """The host gave no answer at all, so asking again would cost as long."""


class Host:
    """Each method raises HayamiError if the host does not answer, or its answer cannot be read."""

    def __init__(self, address: str, fetch: Callable[[str, int], bytes]) -> None:
        self.address, self._fetch = address.rstrip("/"), fetch
        self.last_status = b""  # status.json, as it was last read

    def read(self, path: str, most: int = MOST_BYTES) -> bytes:
        return self._fetch(path, most)

    def state(self) -> SiteState:
        try:
            state = read_latest(self.read("latest.json"))
        except AbsentError:
            state = None
        try:
            return state or SiteState(self.status().revision)
        except InvalidError:
            return SiteState("damaged")

    def status(self) -> PublishedSite:
        """Raises InvalidError if it is damaged, or is gone from a site that has other files."""
        try:
            self.last_status = self.read("status.json")
        except AbsentError:
            if not any(map(self._has, ("latest.json", "standby.json"))):
                return NOTHING_PUBLISHED
            self.last_status = b""
        if not (status := read_status(self.last_status)):
            raise InvalidError(*NOT_HAYAMIS)
        return status

    def _has(self, path: str) -> bool:
        try:
            self.read(path)
        except AbsentError:
            return False
        return True

    def beat(self) -> Beat | None:
        try:
            return read_beat(self.read(HEARTBEAT))
        except HayamiError:
            return None


def site_state(site: SiteFolder) -> SiteState | None:
    """Of the site here, as last built."""
    try:
        return read_latest(site.read("latest.json"))
    except OSError:
        return None


def web_host(network: "Network", base_url: str, seconds: float | None = None) -> Host:
    from builder.system.network import NetworkError

    def fetch(path: str, most: int) -> bytes:
        try:
            address = f"{base_url.rstrip('/')}/{path}"
            return network.get(address, most, UNCACHED, seconds=seconds).body or b""
        except NetworkError as failure:
            if failure.http == 404:
                raise AbsentError from None
            raise failure if failure.http else SilenceError(*failure.text) from None

    return Host(base_url, fetch)


def folder_host(folder: Path, seconds: float | None = None) -> Host:
    """Each file is read in a thread of its own, because a share can hang."""

    def fetch(path: str, most: int) -> bytes:
        answers: list[bytes | HayamiError] = []
        reader = threading.Thread(
            target=lambda: answers.append(_file_or_failure(folder / path, most)), daemon=True
        )
        reader.start()
        reader.join(seconds)
        answer = answers[0] if answers else SilenceError("No answer came.", "応答がありません。")
        if isinstance(answer, HayamiError):
            raise answer
        return answer

    return Host(str(folder), fetch)


def _file_or_failure(path: Path, most: int) -> bytes | HayamiError:
    try:
        with path.open("rb") as file:
            data = file.read(most + 1)
    except (FileNotFoundError, NotADirectoryError):
        return AbsentError()
    except OSError as failure:
        return HayamiError(*os_cause(failure))
    return data if len(data) <= most else InvalidError(*NOT_HAYAMIS)
