"""Who should have been told of a warning in force, and never will be by mail."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from builder.model.record import Action, Record
from builder.model.times import JST
from builder.model.unread import Unread
from builder.pipeline.content import Content
from builder.problems import errors_in
from builder.problems.language import Text
from builder.relay.news import is_typed
from builder.relay.recipients import Recipients
from builder.relay.relay import Relay
from builder.relay.wording import subject
from builder.rules.timeline.floods import LAPSE
from builder.sources.folder import FileRole, recipient_files
from builder.system.cache import unpack
from builder.system.logbook import LogAct


def untold(content: Content, recipients: Recipients, relays: Sequence[Relay]) -> Iterator[Text]:
    settings = content.site.settings
    if not settings.mail or settings.sample or _mails_only_alerts(content, relays):
        return
    yield from map(_unread_words, _unread_files(content))
    for relay in (relay for relay in relays if relay.warns):
        was_told = any(contact.last(LogAct.MAILED, LogAct.RECEIVED) for contact in relay.contacts)
        if not (recipients.by_name or was_told):
            yield _no_list_words(relay)
        elif missed := [c.body for c in relay.contacts if c.missed and not c.receipt]:
            yield _missed_words(relay, [body.name_and_number for body in missed])


def _mails_only_alerts(content: Content, relays: Sequence[Relay]) -> bool:
    """An office may set `mail` for the watcher's alerts alone, and never keep a list."""
    mail = content.site.settings.mail
    has_relayed = any(relay.sheet_rows for relay in relays)
    is_for_alerts = bool(mail and mail.alerts and not mail.telegrams)
    return is_for_alerts and not (has_relayed or recipient_files(content.context.root))


def _unread_files(content: Content) -> Iterator[str]:
    """The typed records that are left out for an error, and may be real and recent."""
    faulty = {problem.file for problem in errors_in(content.problems) if is_typed(problem.file)}
    refused: dict[str, dict[str, Record]] = {}
    for name in sorted(faulty & content.files.keys()):
        file = content.files[name]
        if file.role != FileRole.RECORD:
            continue
        if not file.sound:
            record = unpack(file.parsed).value
        elif file.area in content.areas:
            if file.area not in refused:
                refused[file.area] = _refused_records(content, file.area)
            record = refused[file.area].get(name)
        else:
            continue
        if record and not record.drill and _may_be_recent(content, name, record):
            yield name


def _refused_records(content: Content, code: str) -> dict[str, Record]:
    """By file, those that were parsed and do not fit their river."""
    timeline = content.timeline(code)[1]
    issued = {issue.path for issue in timeline.issues}
    sources = timeline.sources.items()
    return {source.origin.file: source.value for path, source in sources if path not in issued}


def _may_be_recent(content: Content, name: str, record: Record | Unread) -> bool:
    """Without a time of issue, or for a 訂正 or 取消, the file's own time is the only bound."""
    now = content.context.now
    if record.issued and record.action == Action.ISSUE:
        return now - record.issued < LAPSE
    try:
        written = (content.context.root / name).stat().st_mtime
    except OSError:
        return True
    return now - datetime.fromtimestamp(written, JST) < LAPSE


def _unread_words(file: str) -> Text:
    return Text(
        f"{file} cannot be read, so what it says has not been mailed.\nCorrect the errors that hayami check lists, and telephone the recipients meanwhile.",
        f"{file} を読めないため、その内容をメールしていません。\nhayami check が示すエラーを直してください。その間は、伝達先に電話で伝えてください。",
    )


def _no_list_words(relay: Relay) -> Text:
    title = subject(relay.issue)
    return Text(
        f"Nobody has been told of {title}, because no recipient is listed.\nList them in recipients.yaml, beside site.yaml.",
        f"伝達先が1件もないため、{title} をどこにも伝えていません。\nデスクの「伝達先」か、recipients.yaml に入れてください。",
    )


def _missed_words(relay: Relay, bodies: list[str]) -> Text:
    title = subject(relay.issue)
    return Text(
        f"{title} is in force, but was first seen over three hours after its issue, and was not mailed to: {', '.join(bodies)}.\nTelephone them, and record each receipt at the desk.",
        f"{title} は発表中ですが、発表から3時間を過ぎて読み込んだため、メールしていません：{'、'.join(bodies)}。\n電話で伝え、デスクで受信の確認を記録してください。",
    )
