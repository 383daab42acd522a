"""Whether the public site is up to date, as the desk's screens say it."""

from datetime import datetime
from enum import StrEnum, auto
from typing import NamedTuple

from builder.model.site import Settings
from builder.output.site_folder import SiteFolder
from builder.pipeline.build import Outcome
from builder.pipeline.content import Content
from builder.pipeline.registering import change_words
from builder.publishing.status import Status
from builder.render.sheet import lacking_words


class PublishingPhase(StrEnum):
    BUSY = auto()
    FAILED = auto()
    UNBUILT = auto()
    UNSENT = auto()
    NO_HOST = auto()
    CURRENT = auto()


class PublicState(NamedTuple):
    state: PublishingPhase
    failure: str = ""
    at: datetime | None = None
    confirmed: bool = False

    @property
    def behind(self) -> bool:
        return self.state in (
            PublishingPhase.FAILED,
            PublishingPhase.UNBUILT,
            PublishingPhase.UNSENT,
        )


def public_state(
    status: Status, site: SiteFolder, content: Content, settings: Settings
) -> PublicState:
    """Worked out from files, so it is right after a restart, whichever process built or sent."""
    if status.publishing:
        return PublicState(PublishingPhase.BUSY)
    sent = status.last_send
    # A site that also has the other office's records differs from the content, and is still current.
    went_beside_theirs = (
        sent.built_from and sent.built_from == content.files_digest and sent.is_of(site)
    )
    if not (went_beside_theirs or _is_built(site, content)):
        cause = status.build.cause
        return (
            PublicState(PublishingPhase.FAILED, str(cause))
            if cause
            else PublicState(PublishingPhase.UNBUILT)
        )
    if not settings.has_host:
        return PublicState(PublishingPhase.NO_HOST)
    if sent.failure:
        return PublicState(PublishingPhase.FAILED, str(sent.failure))
    if not sent.is_of(site):
        return PublicState(PublishingPhase.UNSENT)
    if not went_beside_theirs and sent.standing not in ("", content.standing_digest):
        return PublicState(PublishingPhase.UNBUILT)
    return PublicState(PublishingPhase.CURRENT, at=sent.at, confirmed=sent.confirmed)


def _is_built(site: SiteFolder, content: Content) -> bool:
    present = content.present
    listed = [entry for area in present.areas for entry in (*area.recent[:3], *area.drills[:3])]
    has_their_pages = all((site.root / entry.path / "index.html").exists() for entry in listed)
    return has_their_pages and site.revisions() == [content.state.revision]


def shortfall(outcome: Outcome | None) -> str:
    """Why a chart or PDF is missing, though the pages are out."""
    if not outcome:
        return ""
    held = [f"{path} がほかのソフトで開かれています。" for path in outcome.held]
    return "".join([str(outcome.prints.failure or ""), *held])


def caveats(outcome: Outcome | None) -> list[str]:
    if not outcome:
        return []
    return [
        *(str(lacking_words(*pair)) for pair in outcome.prints.lacking.items()),
        *map(str, (*outcome.registered.problems, *outcome.layout_problems)),
        *(f"変更された発表：{change_words(line)}" for line in outcome.registered.changed),
    ]
