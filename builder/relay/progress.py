"""What staff are told of each mail."""

from collections.abc import Sequence

from builder.problems.language import Text
from builder.relay.outbox import OwedMail

PAUSING = Text(
    "The mail server asks for a pause. The rest will be sent after it, the gravest first.",
    "メールサーバーが送信を制限しています。少し待って、残りを重大なものから送ります。",
)


def mailed(mail: OwedMail) -> Text:
    name = mail.contact.body.name
    return Text(f"Mailed {name}: {mail.subject}", f"メール送信 {name}：{mail.subject}")


def again(mail: OwedMail) -> Text:
    name = mail.contact.body.name
    return Text(
        f"The mail to {name} did not go. Trying again.", f"{name} へのメールを、送り直します。"
    )


def waiting(mail: OwedMail) -> Text:
    named = mail.contact.body.name_and_number
    return Text(
        f"Waiting for the mail server to take the mail to {named}. Telephone them meanwhile.",
        f"{named} へのメールは、サーバーの応答を待っています。待たずに電話で伝えてください。",
    )


def unsent(causes: Sequence[tuple[OwedMail, Text]]) -> tuple[Text, ...]:
    """Each mail, and then each cause once."""
    return *(_unsent(mail) for mail, _ in causes), *dict.fromkeys(cause for _, cause in causes)


def _unsent(mail: OwedMail) -> Text:
    named, subject = mail.contact.body.name_and_number, mail.subject
    return Text(f"NOT mailed to {named}: {subject}", f"メール未送信 {named}：{subject}")
