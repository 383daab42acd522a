"""The mail server and the list of recipients, tried without sending anything."""

from collections.abc import Iterator
from contextlib import closing

from builder.doctor.findings import Finding, Verdict
from builder.pipeline.content import Content
from builder.problems import HayamiError
from builder.problems.language import Text
from builder.relay.checks import located, relay_problems
from builder.relay.smtp import MailServer


def the_mail(content: Content) -> Iterator[Finding]:
    """Yields nothing for a site with neither mail settings nor recipients."""
    for problem in relay_problems(content):
        verdict = Verdict.NOTE if problem.warning else Verdict.FAILED
        yield Finding(Text("Relay", "伝達"), verdict, located(problem))
    settings, subject = content.site.settings, Text("Mail", "メール")
    if not settings.mail:
        return
    try:
        with closing(MailServer(settings)) as server:
            logged_in = server.try_login()
    except HayamiError as failure:
        yield Finding(subject, Verdict.FAILED, failure.text)
    else:
        yield Finding(subject, Verdict.WELL, _LOGGED_IN if logged_in else _ANSWERS)


_LOGGED_IN = Text("the server accepts the login.", "メールサーバーにログインできます。")
_ANSWERS = Text(
    "the server answers. No login was tried, since none is set.",
    "メールサーバーにつながります（ログインの設定はありません）。",
)
