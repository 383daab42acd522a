"""Problems in the recipients and the mail settings. None of them stops a build."""

from collections.abc import Iterator

from builder.pipeline.content import Content
from builder.problems import Problem, warning
from builder.problems.language import Text
from builder.relay.recipients import read_recipients
from builder.relay.smtp import mail_faults
from builder.sources.folder import FileRole
from builder.sources.sorting import of_role
from builder.system.cache import unpack

_NOBODY = warning(
    ("mail",),
    "mail is set, but no recipient has an address, so nothing will be mailed.\nList them in recipients.yaml, beside site.yaml.",
    "メールの設定はありますが、アドレスのある伝達先がないため、どこにも送りません。\nデスクの「伝達先」か、site.yaml と同じフォルダーの recipients.yaml に入れてください。",
)


def relay_problems(content: Content) -> Iterator[Problem]:
    listed = read_recipients(content)
    yield from listed.problems
    if not (mail := content.site.settings.mail):
        return
    settings = (file for file in of_role(content.files, FileRole.SETTINGS).values() if file.sound)
    origin = unpack(next(settings).parsed).origin
    yield from map(origin.locate, mail_faults(mail))
    has_address = mail.alerts or any(body.email for body in listed.by_name.values())
    if listed.complete and not has_address:
        yield origin.locate(_NOBODY)


def located(problem: Problem) -> Text:
    return Text(*(f"{problem.file}:{problem.line}: {words}" for words in problem.text))
