"""Asks the hosts that a site is sent to what they have. A warning may be waiting, so nothing waits long."""

from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from builder.hosting.host import Host, SilenceError, folder_host, web_host
from builder.model.published import NOTHING_PUBLISHED, PublishedArea, PublishedSite, SiteState
from builder.model.site import Settings
from builder.pipeline.content import Content
from builder.pipeline.from_host import FromHost
from builder.problems import HayamiError, limits
from builder.problems.language import Text
from builder.system.clock import Clock
from builder.system.files import project_folder

if TYPE_CHECKING:
    from builder.hosting.comparison import AreaComparison
    from builder.system.network import Network

_ANSWER_SECONDS = 5
_SILENCE_SECONDS = 30  # a host that has not answered is not waited for again this soon
_DOWNLOAD_SECONDS = 15  # for all the records that only the host has


class Comparison(NamedTuple):
    """The content, held against the host as that stood in one of `states`."""

    content: Content
    states: frozenset[SiteState] = frozenset()
    checked: bool = False  # every host answered, and could be understood
    host: Host | None = None
    shown: PublishedSite = NOTHING_PUBLISHED
    areas: Sequence["AreaComparison"] = ()  # those whose registers differ

    @property
    def is_behind(self) -> bool:
        """Whether the host has something that this office has not seen."""
        return any(area.unseen for area in self.areas)

    @property
    def has_news(self) -> bool:
        """Whether this office has something that the host lacks."""
        has_another_area = any(a.code not in self.shown.areas for a in self.content.present.areas)
        # Two offices that each lack a record of the other's must not take turns to end the doubt.
        ends_a_doubt = not self.is_behind and any(a.has_what_they_lost for a in self.areas)
        return has_another_area or ends_a_doubt or any(area.has_news for area in self.areas)

    @property
    def claims(self) -> dict[str, PublishedArea]:
        found = {area.ours.code: area.claims() for area in self.areas}
        return {code: area for code, area in found.items() if area.records}

    def unseen_words(self) -> list[Text]:
        return [words for area in self.areas for words in area.unseen_words()]


class Hosts:
    """A folder is asked directly. A command's host can only be asked at `base_url`."""

    def __init__(self, content: Path, clock: Clock, network: "Network | None") -> None:
        self._project, self._clock, self._given = project_folder(content), clock, network
        self._silent_until: dict[str, float] = {}

    @cached_property
    def _network(self) -> "Network":
        from builder.system.network import Network  # slow to import, and most sites do not confirm

        return self._given or Network(self._clock)

    def close(self) -> None:
        if "_network" in vars(self) and not self._given:
            self._network.close()

    def public(self, settings: Settings) -> Host:
        return web_host(self._network, settings.base_url, _ANSWER_SECONDS)

    def of(self, settings: Settings) -> list[Host]:
        """None without `confirm`."""
        hosts = []
        if settings.confirm and settings.publish_folder:
            hosts.append(folder_host(self._project / settings.publish_folder, _ANSWER_SECONDS))
        if settings.confirms and settings.publish_command:
            hosts.append(self.public(settings))
        return hosts

    def state(self, host: Host) -> SiteState | None:
        """None if it cannot be learnt."""
        if self._clock.monotonic() < self._silent_until.get(host.address, 0):
            return None
        try:
            return host.state()
        except SilenceError:
            self._silent_until[host.address] = self._clock.monotonic() + _SILENCE_SECONDS
        except HayamiError:
            pass
        return None

    def compare(self, content: Content, built: SiteState | None) -> Comparison:
        """`built` is the state of the site here."""
        found = [self._compare(content, host, built) for host in self.of(content.site.settings)]
        if not found:
            return Comparison(content, checked=True)
        ahead = next((one for one in found if one.is_behind), found[0])
        return ahead._replace(
            states=frozenset(state for one in found for state in one.states),
            checked=all(one.checked for one in found),
        )

    def _compare(self, content: Content, host: Host, built: SiteState | None) -> Comparison:
        from builder.hosting.comparison import compare_area, differing_areas  # slow to import

        # The state is read first, so that any change after it is noticed before the send.
        if not (state := self.state(host)):
            return Comparison(content)
        unread = Comparison(content, frozenset([state]), checked=state == built, host=host)
        try:
            shown = host.status()
            if len(shown.areas) > limits.AREAS:
                return unread
            # A sample's floods are no public record. A site without a register may be ours, as upgraded.
            if shown.sample or (state == built and not state.registers):
                return unread._replace(checked=True, shown=shown)
            areas = [
                compare_area(content, host, shown, code) for code in differing_areas(content, shown)
            ]
        except HayamiError:
            return unread
        return unread._replace(checked=True, shown=shown, areas=areas)

    def download(self, comparison: Comparison) -> tuple[FromHost, list[Text]]:
        """What only the host has; and a message for whatever of that could not be had."""
        from builder.hosting.changes import AreaCatchUp  # slow to import

        assert comparison.host
        deadline = self._clock.monotonic() + _DOWNLOAD_SECONDS
        behind = [area for area in comparison.areas if area.unseen]
        changes, failures = [], []
        for compared in sorted(behind, key=lambda area: not area.claims().records):
            area = AreaCatchUp(
                compared, comparison.host, lambda: self._clock.monotonic() > deadline
            )
            try:
                changes.append(area.changes())
            except HayamiError as failure:
                failures.append(failure.text)
            failures += area.failures
        return FromHost(comparison.claims, changes), failures
