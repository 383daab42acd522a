"""What came of holding the whole content against a host."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from builder.hosting.host import Host
from builder.model.published import NOTHING_PUBLISHED, PublishedArea, PublishedSite, SiteState
from builder.pipeline.content import Content
from builder.problems import HayamiError
from builder.problems.language import Text

if TYPE_CHECKING:
    from builder.hosting.area_comparison import AreaComparison


class Comparison(NamedTuple):
    """The content, held against the host as that stood in one of `states`."""

    content: Content
    states: frozenset[SiteState] = frozenset()
    checked: bool = False  # every host answered, and could be understood
    host: Host | None = None
    shown: PublishedSite = NOTHING_PUBLISHED
    areas: Sequence["AreaComparison"] = ()  # those whose registers differ
    remembered: Mapping[str, PublishedArea] = {}  # `claims`, from when the host last answered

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
        return {**self.remembered, **{code: area for code, area in found.items() if area.records}}

    def has_been_completed(self) -> bool:
        """Whether a send that was only half on the host has since gone on, under the same latest.json."""
        is_whole = any(
            state.is_like(self.shown.state) or not state.registers for state in self.states
        )
        if is_whole or not self.host:
            return False
        try:
            return self.host.status().state != self.shown.state
        except HayamiError:
            return False

    def unseen_words(self) -> list[Text]:
        return [words for area in self.areas for words in area.unseen_words()]
