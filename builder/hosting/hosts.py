"""Asks the hosts that a site is sent to what they have. A warning may be waiting, so nothing waits long."""

import contextlib
from collections.abc import Collection
from functools import cached_property
from itertools import takewhile
from pathlib import Path
from typing import TYPE_CHECKING

from builder.hosting.comparison import Comparison
from builder.hosting.host import Host, SilenceError, folder_host, web_host
from builder.hosting.last_send import LastSendNote
from builder.model.published import NOTHING_PUBLISHED, PublishedArea, PublishedSite, SiteState
from builder.model.site import Settings
from builder.pipeline.content import Content
from builder.pipeline.from_host import FromHost
from builder.problems import HayamiError, InvalidError, limits
from builder.problems.language import Text
from builder.register.identity import CAUGHT_UP
from builder.sources.published import read_status
from builder.system.clock import Clock
from builder.system.files import Note, project_folder

if TYPE_CHECKING:
    from builder.system.network import Network

_ANSWER_SECONDS = 5
_SILENCE_SECONDS = 30  # a host that has not answered is not waited for again this soon
_EMPTY = SiteState()
_EMPTY_PAUSES = (1, 3, 6)
_COMPARING_SECONDS = 60  # for all the registers that differ
_DOWNLOAD_SECONDS = 15  # for all the records that only the host has


class Hosts:
    """A folder is asked directly. A command's host can only be asked at `base_url`."""

    def __init__(self, content: Path, out: Path, clock: Clock, network: "Network | None") -> None:
        self._project, self._clock, self._given = project_folder(content), clock, network
        self._memory, self._last_send = Note(content, out, "ahead"), LastSendNote(content, out)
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
        comparison = ahead._replace(
            states=frozenset(state for one in found for state in one.states),
            checked=all(one.checked for one in found),
        )
        return self._with_memory(comparison)

    def _with_memory(self, comparison: Comparison) -> Comparison:
        """A level that the host was seen to have is not forgotten when the host stops answering."""
        noted = self._memory.read()
        if not comparison.checked:
            site = read_status(str(noted.get("status", "")).encode()) or NOTHING_PUBLISHED
            return comparison._replace(remembered=_only(site, noted.get("paths", ())))
        paths = [record.path for area in comparison.claims.values() for record in area.records]
        status = comparison.host.last_status if comparison.host and paths else b""
        if paths or noted.get("paths"):
            self._memory.write({"paths": paths, "status": status.decode(errors="replace")})
        return comparison

    def _compare(self, content: Content, host: Host, built: SiteState | None) -> Comparison:
        from builder.hosting.area_comparison import compare_area, differing_areas  # slow to import

        # The state is read first, so that any change after it is noticed before the send.
        if not (state := self._lasting_state(host, content)):
            return Comparison(content)
        unread = Comparison(content, frozenset([state]), checked=state == built, host=host)
        try:
            shown, is_whole = _status_or_our_areas(host, content)
            # A sample's floods are no public record. A site without a register may be ours, as upgraded.
            if shown.sample or (state == built and not state.registers):
                return unread._replace(checked=True, shown=shown)
            codes = differing_areas(content, shown)
            deadline = self._clock.monotonic() + _COMPARING_SECONDS
            in_time = takewhile(lambda _: self._clock.monotonic() < deadline, codes)
            areas = [compare_area(content, host, shown, code) for code in in_time]
        except HayamiError:
            return unread
        is_whole = is_whole and len(areas) == len(codes)
        return unread._replace(checked=is_whole or unread.checked, shown=shown, areas=areas)

    def _lasting_state(self, host: Host, content: Content) -> SiteState | None:
        """A web server may answer 404 for some seconds. Where a site is known to have been, that is waited out."""
        state = self.state(host)
        if state == _EMPTY and host.address.startswith("http") and self._knows_a_site(content):
            for pause in _EMPTY_PAUSES:
                self._clock.sleep(pause)
                if (state := self.state(host)) != _EMPTY:
                    break
        return state

    def _knows_a_site(self, content: Content) -> bool:
        has_caught_up = any(CAUGHT_UP in name for name in content.files)
        return has_caught_up or self._last_send.read().at is not None

    def download(self, comparison: Comparison) -> tuple[FromHost, list[Text]]:
        """What only the host has; and a message for each conflict, and for what could not be had."""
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
            failures += (*area.failures, *area.cautions)
        return FromHost(comparison.claims, changes), failures


def _status_or_our_areas(host: Host, content: Content) -> tuple[PublishedSite, bool]:
    """If its status.json is damaged, the registers of the areas that this office knows are still read."""
    with contextlib.suppress(InvalidError):
        if len((shown := host.status()).areas) <= limits.AREAS:
            return shown, True
    areas = {area.code: PublishedArea(area.name, (), ()) for area in content.present.areas}
    return PublishedSite(areas), False


def _only(site: PublishedSite, paths: Collection[str]) -> dict[str, PublishedArea]:
    return {
        code: area._replace(records=records)
        for code, area in site.areas.items()
        if (records := tuple(record for record in area.records if record.path in paths))
    }
