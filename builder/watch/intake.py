"""Takes in the telegrams that the feed announces. Each that it cannot get or read leaves a note."""

from collections.abc import Callable, Container, Mapping
from functools import cached_property

from builder.model.origin import UNFOLLOWED
from builder.model.record import Action, Record
from builder.problems import HayamiError, InvalidError, limits
from builder.problems.language import Text
from builder.sources.files import ParsedFile, read_file
from builder.sources.telegram import FLOOD
from builder.sources.xml_tree import name_of, parse_xml
from builder.system.network import HttpResponse, NetworkError
from builder.watch.atom import Feed, file_name, on_host, time_in_name
from builder.watch.matching import Heading, KnownArea, possible_areas
from builder.watch.memory import FetchMemory, PendingTelegram
from builder.watch.notes import Notes
from builder.watch.store import DOWNLOADS, Store
from builder.watch.subscription import Subscription

ATTEMPTS = 3
_GIVEN_UP = 7 * 86_400  # seconds: by then JMA has removed the file
_RETRIED = 5  # older telegrams in one poll, so that the next poll is not kept waiting
_CHECKED = 200  # this many of the latest telegrams are fetched again if their files vanish

# Takes an address, the most bytes to accept, further headers and the number of attempts.
Get = Callable[[str, int, Mapping[str, str], int], HttpResponse]


class Intake:
    """For one poll, which began at `now`."""

    def __init__(
        self, store: Store, subscription: Subscription, memory: FetchMemory, get: Get, now: float
    ) -> None:
        self._store, self._subscription, self._memory = store, subscription, memory
        self._get, self._now, self._followed = get, now, subscription.followed
        self._short, self._long = subscription.settings.feed, subscription.settings.long_address
        self.areas = {**subscription.unfollowed_in_force, **self._followed}  # all that are kept
        self.stored: list[str] = []
        self.failures: list[Text] = []

    def due_again(self) -> list[str]:
        """The addresses of the pending telegrams to try again, newest first."""
        pending = self._memory.pending
        due = (
            url for url in pending if pending[url].due(self._now) and self._is_worth_fetching(url)
        )
        return sorted(due, key=lambda url: -pending[url].time)[:_RETRIED]

    def _is_worth_fetching(self, url: str) -> bool:
        """An earlier release kept no copy of what it refused, and this one may be able to read it."""
        is_unreadable = self._memory.pending[url].unreadable
        return not (is_unreadable and self._store.has_set_aside(file_name(url)))

    def try_again(self, urls: list[str]) -> None:
        """These pending telegrams, and any that are gone from the folder."""
        for url in urls:
            self._take(url, attempts=1)
        self._restore(self.areas)

    def take_all(self, address: str, feed: Feed) -> None:
        memory, attempts = self._memory, ATTEMPTS
        # An entry without a time is newer than all that an earlier poll saw, even in this second.
        earlier = (
            *memory.newest.values(),
            *(telegram.time for telegram in memory.pending.values()),
        )
        undated = max(self._now, max(earlier, default=0) + 0.001)
        for url, kind, words, time in feed.entries:
            if url in memory.seen or url in memory.pending:
                continue
            if not (kind or self._names_one_of_ours(url, words)):
                continue
            area = self._area_of_file.get(file_name(url))
            if area and not self._is_damaged(self._name(area, url)):
                memory.seen[url] = area
                self._notes.remove(url)  # a power cut may have come between the two
                continue
            if not time and address == self._short:
                time = undated
            memory.pending[url] = PendingTelegram(
                feed=address, title=kind or FLOOD, words=words, time=time
            )
            # After one failure the rest get one attempt each, so that retries cannot stall the poll.
            if not self._take(url, attempts):
                attempts = 1

    def _names_one_of_ours(self, url: str, words: str) -> bool:
        river = Heading.of(url, words).river
        return any(area.is_called(river) for area in self.areas.values())

    @cached_property
    def _area_of_file(self) -> dict[str, str]:
        """The telegrams already in the folder. Listed once, before a download starts a build."""
        store = self._store
        return {name: area for area in self.areas for name in store.names_in(self._folder(area))}

    def _take(self, url: str, attempts: int) -> bool:
        """Whether the host gave the whole file. A telegram that is not in stays pending."""
        memory, telegram = self._memory, self._memory.pending[url]
        telegram.tried(self._now)
        try:
            data = self._download(url, on_host(telegram.feed, url), attempts)
        except HayamiError as failure:
            if telegram.tries == 1 or self._awaiting(url):
                self.fail(url, failure.text)
            return False
        parsed = read_file(f"bulletins/{file_name(url)}", data)
        if parsed.sourced:
            self._keep_if_wanted(parsed.sourced.value, url, data)
        else:
            self._store.set_aside(file_name(url), data)
            if not (parsed.unread and parsed.unread.drill):
                return self._leave_pending(url, parsed, data)
        del memory.pending[url]
        memory.seen[url] = parsed.area if parsed.sourced else ""
        self._notes.remove(url)
        return True

    def _download(self, url: str, address: str, attempts: int) -> bytes:
        if not (url and address):
            raise HayamiError(
                "Not fetched: it is not on the feed's own host.",
                "フィードと別のホストにあるため、取得しません。",
            )
        return self._get(address, limits.FILE_BYTES, {}, attempts).body or b""

    def _leave_pending(self, url: str, parsed: ParsedFile, data: bytes) -> bool:
        """Notes what could be made out of the telegram. True if it had arrived whole."""
        telegram = self._memory.pending[url]
        telegram.area = parsed.area or telegram.area
        telegram.level = max(telegram.level, parsed.unread.level if parsed.unread else 0)
        telegram.unreadable = _is_whole(data)
        if telegram.level and not self._possible_areas(url):
            telegram.neighbours = self._subscription.areas_sharing_towns_with(data)
        is_first_of_ours = telegram.tries == 1 and self._possible_areas(url)
        if is_first_of_ours or self._awaiting(url):
            self.fail(url, _unreadable_words(url, parsed))
        return telegram.unreadable

    def _keep_if_wanted(self, record: Record, url: str, data: bytes) -> None:
        memory, area, telegram = self._memory, record.area, self._memory.pending[url]
        if (heading := Heading.of(url, telegram.words)).river and not record.drill:
            memory.area_of_heading[heading.key] = area
        if area not in self.areas and self._subscription.is_warned_by(record):
            self.areas[area] = KnownArea(area, record.area_name, record.area_name)
            # Feeds list the newest first, so its all-clear may have been dropped.
            self._restore([area])
        if area not in self.areas:
            self._store.set_aside(file_name(url), data)
            return
        self._keep(area, url, data)
        self.areas[area] = self.areas[area]._replace(name_in_telegrams=record.area_name)
        if telegram.title == FLOOD and record.action == Action.ISSUE and not record.drill:
            memory.newest[area] = max(memory.newest.get(area, 0), telegram.time)

    def _restore(self, areas: Container[str]) -> None:
        """Fetches again what is gone from the folder, or damaged. JMA keeps a file for some days."""
        memory = self._memory
        ours = [(url, area) for url, area in memory.seen.items() if area in areas]
        gone = [(url, area) for url, area in ours[-_CHECKED:] if not self._is_stored(area, url)]
        for url, area in reversed(gone):
            try:
                data = self._download(
                    url, on_host(self._short, url) or on_host(self._long, url), attempts=1
                )
            except HayamiError as failure:
                is_gone_for_good = isinstance(failure, NetworkError) and not failure.passing
                if self._await_again(url, area, failure.text) or not is_gone_for_good:
                    return
                memory.seen[url] = ""
                continue
            parsed = read_file(f"bulletins/{file_name(url)}", data)
            if parsed.sourced:
                self._keep(area, url, data)
                continue
            self._store.set_aside(file_name(url), data)
            if not self._await_again(url, area, _unreadable_words(url, parsed)):
                memory.seen[url] = ""

    def _await_again(self, url: str, area: str, cause: Text) -> bool:
        """Whether it is recent, and so pending again: no build may have read it."""
        memory = self._memory
        newest = max(memory.newest.get(area, 0), time_in_name(url))
        if self._now - newest >= _GIVEN_UP:
            return False
        self.fail(url, cause)
        del memory.seen[url]
        memory.pending[url] = PendingTelegram(feed=self._short, title=FLOOD, time=newest, area=area)
        return True

    def _is_stored(self, area: str, url: str) -> bool:
        name = self._name(area, url)
        return self._store.has(name) and not self._is_damaged(name)

    def _is_damaged(self, name: str) -> bool:
        """Only a file that the last build refused is read, since it may have been mended since."""
        was_refused = name in self._subscription.unreadable_files
        return was_refused and not read_file(name, self._store.read(name)).sourced

    def _possible_areas(self, url: str) -> list[str]:
        telegram = self._memory.pending[url]
        heading = Heading.of(url, telegram.words)
        code = telegram.area or self._memory.area_of_heading.get(heading.key)
        return sorted(possible_areas(heading, self.areas, code) or telegram.neighbours)

    def _awaiting(self, url: str) -> list[str]:
        """Our areas whose newest bulletin this telegram may be."""
        telegram, newest = self._memory.pending[url], self._memory.newest
        return [
            code
            for code in self._possible_areas(url)
            if telegram.title != FLOOD or newest.get(code, 0) <= telegram.time
        ]

    def note_pending(self) -> bool:
        """Leaves a note for each telegram still awaited, so an older one is not shown as the latest."""
        awaited = False
        for url, telegram in list(self._memory.pending.items()):
            awaited |= self._notes.update(url, telegram, self._awaiting(url))
            if self._now - telegram.time > _GIVEN_UP and (
                telegram.tries > 5 or telegram.unreadable
            ):
                del self._memory.pending[url]
                self._memory.seen[url] = ""
        return awaited

    @cached_property
    def _notes(self) -> Notes:
        return Notes(self._store)

    def _folder(self, area: str) -> str:
        return ("bulletins/" if area in self._followed else UNFOLLOWED) + area

    def _name(self, area: str, url: str) -> str:
        return f"{self._folder(area)}/{file_name(url)}"

    def _keep(self, area: str, url: str, data: bytes) -> None:
        name = self._name(area, url)
        if (damaged := self._store.read(name)) != data:
            self._store.set_aside(f"{file_name(url)}.damaged", damaged)
        self._store.write(name, data)
        self.stored.append(name)

    def fail(self, url: str, text: Text) -> None:
        url = ascii(url)[1:-1]
        self.failures.append(Text(f"{url}: {text.en}", f"{url}: {text.ja}"))


def _unreadable_words(url: str, parsed: ParsedFile) -> Text:
    """The reader's own fix is for a file in the content, so only its cause is kept."""
    en, ja = parsed.problems[0].text.cause
    kept = f"logs/{DOWNLOADS}/{file_name(url)}"
    return Text(
        f"{en}\nWhat arrived is in {kept}. Read the bulletin there or on JMA's site, and type it.",
        f"{ja}\n届いた内容は {kept} にあります。それか気象庁のサイトで発表を確かめ、手で入力してください。",
    )


def _is_whole(data: bytes) -> bool:
    """What is cut short, or is a proxy's own page, may be the telegram next time."""
    try:
        return name_of(parse_xml(data)) == "Report"
    except InvalidError:
        return False
