"""What fetch remembers. It is kept with the content, since JMA asks that no file be fetched twice."""

import json
from dataclasses import asdict, dataclass, field, fields
from pathlib import Path

from builder.system.files import replace_file
from builder.watch.liveness import SignsOfLife

_FILE = ".hayami-fetch.json"
_REMEMBERED = 10_000  # addresses: several times what the long feed holds in a typhoon
# Fields that the file holds under another key.
_KEYS = {"pending": "owed", "complete_until": "heard", "short_complete_until": "listened"}


@dataclass
class Retry:
    """A request that keeps failing, or finds nothing new, is made less often."""

    tries: int = 0
    last: float = 0

    def due(self, now: float) -> bool:
        return self.tries < 5 or not self.last <= now < self.last + 300

    def tried(self, now: float) -> None:
        self.tries, self.last = self.tries + 1, now


@dataclass
class PendingTelegram(Retry):
    """A telegram that was announced, and is not in yet."""

    feed: str = ""
    title: str = ""  # its kind: FLOOD or WATER_LEVEL
    words: str = ""
    time: float = 0
    area: str = ""  # this and `level` are known only once the file's head has been read
    level: int = 0
    # If it is another area's, those of ours that have a municipality which it warns.
    neighbours: list[str] = field(default_factory=list)
    unreadable: bool = False  # it arrived complete, so fetching it again will not help
    noted: bool = False
    noted_for: list[str] = field(default_factory=list)  # area codes


@dataclass
class FetchMemory:
    areas: list[str] = field(default_factory=list)
    polled: float = 0  # the short feed's own time, when it was last read
    pulse: float = 0  # the pulse's own time, likewise
    pulse_answered: float = 0
    short_complete_until: float = 0  # the short feed has listed every telegram up to this time
    gap_end: float = 0  # an outage lasts until the long feed has reached this time
    recheck_end: float = 0  # the long feed is read until this time too, as a precaution
    gap: Retry = field(default_factory=Retry)
    failures: int = 0  # polls in a row
    complete_until: float = 0  # no telegram was missed up to this time
    validators: dict[str, dict[str, str]] = field(default_factory=dict)
    seen: dict[str, str] = field(default_factory=dict)  # address to the area that it was stored for
    pending: dict[str, PendingTelegram] = field(default_factory=dict)  # by address
    # By area, when its last bulletin was announced.
    newest: dict[str, float] = field(default_factory=dict)
    area_of_heading: dict[str, str] = field(default_factory=dict)  # learnt from each download

    @property
    def signs(self) -> SignsOfLife:
        return SignsOfLife(self.polled, self.pulse, self.pulse_answered)

    @classmethod
    def load(cls, content: Path) -> "FetchMemory":
        """A damaged file counts as empty. The only cost is that telegrams are downloaded again."""
        try:
            stored = json.loads((content / _FILE).read_bytes())
            keys = {
                attribute.name: _KEYS.get(attribute.name, attribute.name)
                for attribute in fields(cls)
            }
            kept = {name: stored[key] for name, key in keys.items() if key in stored}
            kept["gap"] = Retry(**kept.get("gap", {}))
            kept["pending"] = {
                url: PendingTelegram(**telegram)
                for url, telegram in kept.get("pending", {}).items()
            }
            memory = cls(**kept)
            for part in (memory, memory.gap, *memory.pending.values()):
                _check_types(part)
            return memory
        except (OSError, ValueError, TypeError, AttributeError):
            return cls()

    def save(self, content: Path) -> None:
        for url in list(self.seen)[:-_REMEMBERED]:
            del self.seen[url]
        stored = {_KEYS.get(name, name): value for name, value in vars(self).items()}
        replace_file(content / _FILE, json.dumps(stored, default=asdict).encode())


def _check_types(loaded: object) -> None:
    for name, default in vars(type(loaded)()).items():
        expected = (int, float) if isinstance(default, int) else type(default)
        if not isinstance(getattr(loaded, name), expected):
            raise TypeError(name)
