"""Alerts staff by alert_command and mail when a task keeps failing, or a level comes into doubt."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import closing
from functools import partial
from typing import NamedTuple

from builder.checks.alarms import DOUBTS
from builder.checks.site_faults import unfollowed_words
from builder.model.site import Settings
from builder.problems import HayamiError
from builder.problems.language import Text, joined
from builder.publishing.status import Status, Step, StepStatus
from builder.rules.state import Doubt
from builder.system.clock import Clock
from builder.watch.alert_command import AlertCommand

_STEPS = {
    Step.FEED: Text("Fetching JMA's feed", "気象庁のフィードの取得"),
    Step.BUILD: Text("Building the site", "サイトの作成"),
    Step.SEND: Text("Sending the site", "サイトの送信"),
    Step.HOST: Text("Checking the public site against this machine", "公開サイトとの照合"),
    Step.MAIL: Text("Mailing the recipients", "伝達先へのメール送信"),
}
# Alerts that are sent without delay. Each has a heading, and a message for when it has ended.
_NOTICES = {
    "doubt": (
        Text(
            "The site marks these areas 最新か不明 (may be out of date):",
            "次の区域を「最新か不明」と表示しています。",
        ),
        Text(
            "The site has recovered: no area is marked 最新か不明 now.",
            "「最新か不明」の区域はなくなりました。",
        ),
    ),
    "untold": (
        Text(
            "A warning may not have reached the listed bodies:",
            "伝達先に伝わっていないおそれのある発表があります。",
        ),
        Text("No warning is left untold now.", "伝わっていない発表は、なくなりました。"),
    ),
    "unfollowed": (
        Text(
            "A warning has come from outside the areas to fetch:",
            "対象外の区域から発表がありました。",
        ),
        Text(
            "No warning from outside the areas to fetch is in force now.",
            "対象外の区域の発表は、なくなりました。",
        ),
    ),
}
_WHAT_TO_DO = Text(
    "The desk and hayami check give the cause and the fix.",
    "原因と対処は、発表デスクか hayami check に出ます。",
)
Said = dict[str, frozenset[str]]  # the lines last reported, by subject


class Alert(NamedTuple):
    subject: str
    lines: frozenset[str]  # what has been said of the subject once this is delivered
    message: str


def notices(status: Status) -> Said:
    """The lines for staff, by subject."""
    if not status.outcome:
        return {}
    present = status.outcome.content.present
    areas = [(area.name, area.state) for area in present.areas if area.state.unconfirmed]
    towns = [(t.town.name, t.state) for t in present.towns if Doubt.NAMESAKE in t.state.doubts]
    doubts = (
        f"{name}: {', '.join(str(DOUBTS[doubt]) for doubt in state.doubts)}"
        for name, state in (*areas, *towns)
    )
    unfollowed = (str(unfollowed_words(a)) for a in present.areas if a.unfollowed_in_force)
    untold = map(str, status.untold)
    return {
        "doubt": frozenset(doubts),
        "unfollowed": frozenset(unfollowed),
        "untold": frozenset(untold),
    }


class Alerter:
    """Tracks what the screen, the command and each address were told, so one failure delays no other."""

    def __init__(self, command: AlertCommand, clock: Clock, tell: Callable[[Text], None]) -> None:
        self._command, self._clock, self._tell = command, clock, tell
        self._said: dict[str, Said] = {}

    def step(self, settings: Settings, steps: Mapping[Step, StepStatus], notices: Said) -> None:
        """An alert that could not be delivered is due again on the next step."""
        for way, deliver in self._ways(settings).items():
            said = self._said.setdefault(way, {})
            for alert in [*self._of_steps(settings, steps, said), *_of_notices(notices, said)]:
                if deliver(alert):
                    said[alert.subject] = alert.lines

    def _ways(self, settings: Settings) -> dict[str, Callable[[Alert], bool]]:
        ways: dict[str, Callable[[Alert], bool]] = {"screen": self._show}
        if settings.alert_command:
            ways["command"] = partial(self._run_command, settings)
        for address in settings.mail.alerts if settings.mail else ():
            ways[f"mail {address}"] = partial(self._mail, settings, address)
        return ways

    def _of_steps(
        self, settings: Settings, steps: Mapping[Step, StepStatus], said: Said
    ) -> Iterator[Alert]:
        for subject, step in steps.items():
            name, since = _STEPS[subject], step.trouble_since
            if since is None:
                if said.get(subject):
                    text = Text(f"{name.en} has recovered.", f"{name.ja}が復旧しました。")
                    yield Alert(subject, frozenset(), str(text))
                continue
            minutes, cause = (self._clock.monotonic() - since) / 60, str(step.cause or "")
            if minutes >= settings.alert_minutes and not said.get(subject):
                text = Text(
                    f"{name.en} has been failing for {minutes:.0f} minutes.",
                    f"{name.ja}が、{minutes:.0f}分間できていません。",
                )
                yield Alert(subject, frozenset([cause]), f"{text}\n{cause}".strip())

    def _show(self, alert: Alert) -> bool:
        self._tell(Text(alert.message, alert.message))
        return True

    def _run_command(self, settings: Settings, alert: Alert) -> bool:
        message = f"{settings.title}: {alert.message}\n"
        state = "failing" if alert.lines else "recovered"
        status, output = self._command.run(settings.alert_command, alert.subject, state, message)
        if status != 0:
            failed = Text(
                "alert_command failed, and will be run again.",
                "alert_command が失敗しました。もう一度実行します。",
            )
            self._tell(joined([failed, Text(output, output)]))
        return status == 0

    def _mail(self, settings: Settings, address: str, alert: Alert) -> bool:
        from builder.relay.smtp import MailServer, Message  # slow to import

        subject = f"{settings.title}: {alert.message.splitlines()[0]}"
        try:
            with closing(MailServer(settings)) as server:
                server.send(Message(address, subject, f"{alert.message}\n", self._clock.now()))
        except HayamiError as failure:
            failed = Text(
                "An alert could not be mailed, and will be tried again.",
                "異常の通知をメールできませんでした。もう一度送ります。",
            )
            self._tell(joined([failed, failure.text]))
            return False
        return True


def _of_notices(notices: Said, said: Said) -> Iterator[Alert]:
    for subject, lines in notices.items():
        heading, ended = _NOTICES[subject]
        before = said.get(subject, frozenset())
        if lines - before:
            yield Alert(subject, lines, "\n".join([str(heading), *sorted(lines), str(_WHAT_TO_DO)]))
        elif before and not lines:
            yield Alert(subject, lines, str(ended))
        else:
            said[subject] = lines  # so that a line which returns is told again
