"""Why a mail did not go: whom the failure concerns, its cause and its fix."""

import smtplib
import ssl

from builder.problems import HayamiError, quoted

# 421 is RFC 5321's "service not available". Microsoft 365 answers 432 to a fourth connection.
_BUSY_CODES = (421, 432)
# Microsoft 365's two, and Google's two.
_PASSWORD_LOGIN_OFF = ("5.7.30", "5.7.139", "5.7.9", "5.7.14")


class ServerError(HayamiError):
    """No message can go, whoever it is for."""


class BusyError(ServerError):
    """The server asks for a pause."""


class BusyAtAddressError(BusyError):
    """It asked when it was given the address, so other addresses may yet be taken."""


class NoAnswerError(HayamiError):
    """The wait for an answer ran out."""


def connection_failure(server: str, failure: Exception) -> ServerError:
    """For a failure before any message is begun. `server` is its name and port."""
    answer = _answer(failure)
    if general := _general_failure(server, failure):
        return general
    if isinstance(failure, smtplib.SMTPAuthenticationError):
        return ServerError(
            f"{server} refused the login: {answer}.\nCheck mail.user and HAYAMI_MAIL_PASSWORD. Google takes only an app password.",
            f"メールサーバー {server} にログインできません（{answer}）。\nユーザー名と、環境変数 HAYAMI_MAIL_PASSWORD を確かめてください。Google では、アプリ パスワードが必要です。",
        )
    if isinstance(failure, ssl.SSLCertVerificationError):
        return ServerError(
            f"The certificate of {server} is not trusted: {answer}.\nUse the name on the certificate, and add the office's certificate authority to those that this machine trusts.",
            f"メールサーバー {server} の証明書を信頼できません（{answer}）。\n証明書にあるサーバー名を使い、庁内の認証局をこのパソコンに登録してください。",
        )
    return ServerError(
        f"{server} cannot be used: {answer}.\nCheck server, port and security under mail in site.yaml, and the network connection.",
        f"メールサーバー {server} を使えません（{answer}）。\nサーバー名・ポート・暗号化の設定と、回線を確かめてください。",
    )


def message_failure(server: str, failure: OSError) -> HayamiError:
    answer = _answer(failure)
    if general := _general_failure(server, failure):
        return general
    if isinstance(failure.__context__, TimeoutError):  # smtplib reports it as a disconnection
        return NoAnswerError(
            "The mail server did not answer in time, so the message may not have gone.\nTelephone the recipient.",
            "メールサーバーから応答がなく、送れたかどうか分かりません。\n電話で伝えてください。",
        )
    if isinstance(failure, smtplib.SMTPServerDisconnected):
        return HayamiError(
            "The connection to the mail server broke, so the message may not have gone.\nTelephone the recipient.",
            "メールサーバーとの接続が切れ、送れたかどうか分かりません。\n電話で伝えてください。",
        )
    if isinstance(failure, smtplib.SMTPSenderRefused):
        return ServerError(
            f"{server} refused the sender: {answer}.\nCheck mail.sender, and that the server lets this account or machine send from it.",
            f"メールサーバー {server} が差出人を受け付けません（{answer}）。\n差出人のアドレスと、このアカウントやパソコンからの送信が許可されているかを確かめてください。",
        )
    return HayamiError(
        f"The mail server did not accept the message: {answer}.\nTelephone the recipient, and check the address.",
        f"メールサーバーが受け付けませんでした（{answer}）。\n電話で伝え、アドレスを確かめてください。",
    )


def _general_failure(server: str, failure: Exception) -> ServerError | None:
    """The replies that mean the same at any step."""
    (code, words), answer = _reply(failure), _answer(failure)
    if code in _BUSY_CODES:
        at_address = isinstance(failure, smtplib.SMTPRecipientsRefused)
        kind = BusyAtAddressError if at_address else BusyError
        return kind(
            f"{server} takes no more mail for the moment: {answer}.\nTelephone those who cannot wait. If it happens often, ask the server's administrator to raise its sending limit.",
            f"メールサーバー {server} が、送信を一時的に制限しています（{answer}）。\n急ぐ相手には電話で伝えてください。たびたび起きるなら、サーバーの管理者に送信数の上限を上げてもらってください。",
        )
    if words.partition(" ")[0] in _PASSWORD_LOGIN_OFF:
        return ServerError(
            f"{server} does not allow this account to log in with its password: {answer}. Microsoft 365 and Google are withdrawing such logins.\nAsk the server's administrator for a relay that needs no login, or use an app password with Google. See docs/tasks/relay.md.",
            f"メールサーバー {server} が、このアカウントのパスワードでのログインを認めていません（{answer}）。Microsoft 365 と Google は、この方式の廃止を進めています。\nサーバーの管理者にログイン不要の中継（SMTP リレー）を用意してもらうか、Google ならアプリ パスワードを使ってください。手順は docs/ja/tasks/relay.md にあります。",
        )
    return None


def _reply(failure: Exception) -> tuple[int, str]:
    """The server's code and words; or 0 and the system's words."""
    if isinstance(failure, smtplib.SMTPRecipientsRefused):
        failure = smtplib.SMTPResponseException(*next(iter(failure.recipients.values())))
    if not isinstance(failure, smtplib.SMTPResponseException):
        return 0, str(getattr(failure, "strerror", None) or failure)
    words = failure.smtp_error
    return failure.smtp_code, words.decode(errors="replace") if isinstance(words, bytes) else words


def _answer(failure: Exception) -> str:
    code, words = _reply(failure)
    return quoted(f"{code} {words}" if code else words)
