from contextlib import closing

import pytest
import trustme

from builder.doctor.mail import the_mail
from builder.system.clock import Clock
from builder.watch.alerts import Alerter
from tests.office import flood
from tests.relay.mail_server import BUSY, SENDER, MailServer
from tests.relay.mailing import content_of


@pytest.mark.parametrize(
    ("reply", "words"),
    [
        ("550 5.7.30 Basic authentication is not supported for Client Submission", "withdrawing"),
        ("535 5.7.139 Authentication unsuccessful, basic authentication is disabled", "no login"),
        ("534 5.7.9 Application-specific password required", "app password"),
    ],
)
def test_a_login_that_the_provider_has_withdrawn_is_named_as_the_cause(
    office, server, reply, words
):
    """The replies are Microsoft 365's and Google's."""
    server.login_refusal = reply
    said = office.issue(flood()).notify("01:20", status=3)
    assert said.count(words) == 1 and "docs/tasks/relay.md" in said
    assert "Check mail.user" not in said and "check the address" not in said


@pytest.mark.parametrize(("security", "logins"), [("tls", 1), ("none", 0)])
def test_the_other_securities_work_and_only_tls_carries_the_password(
    office, authority, security, logins
):
    with closing(MailServer(authority, security)) as server:
        office.settings(server)
        office.issue(flood()).notify("01:20")
    assert (len(server.taken), server.logins) == (2, logins)


@pytest.mark.parametrize(
    ("trusted", "offered", "mail", "words"),
    [
        (True, "none", {"security": "starttls"}, "STARTTLS"),
        (True, "none", {"user": SENDER}, "in the clear"),
        (False, "starttls", {}, "not trusted"),
    ],
)
def test_the_password_is_never_put_at_risk(office, authority, trusted, offered, mail, words):
    with closing(MailServer(authority if trusted else trustme.CA(), offered)) as server:
        office.settings(server, mail)
        said = office.issue(flood()).notify("01:20", status=3)
    assert (said.count(words), server.taken, server.logins) == (1, [], 0)


@pytest.mark.parametrize(
    ("password", "well", "words"),
    [
        (None, True, "accepts the login"),
        ("wrong", False, "refused the login"),
        ("ぱすわーど", False, "not ASCII"),
        ("", False, "HAYAMI_MAIL_PASSWORD is not set"),
    ],
)
def test_the_doctor_logs_in_and_sends_nothing(office, server, monkeypatch, password, well, words):
    office.settings(server, {"user": SENDER})
    if password is not None:
        monkeypatch.setenv("HAYAMI_MAIL_PASSWORD", password)
    (finding,) = the_mail(content_of(office))
    assert (finding.verdict == "well", server.taken) == (well, [])
    assert words in finding.text.en


def test_an_alert_that_one_address_refuses_is_not_repeated_to_another(office, server):
    office.settings(server, {"alerts": ["duty@example.jp", "chief@example.jp"]})
    settings, notices = content_of(office).site.settings, {"doubt": frozenset(["青川: unread"])}
    alerter = Alerter(None, Clock(), lambda _: None)
    server.refusing["duty@example.jp"] = BUSY
    alerter.step(settings, {}, notices)
    server.refusing.clear()
    alerter.step(settings, {}, notices)
    alerter.step(settings, {}, notices)
    assert "青川: unread" in server.taken[0].text
    subject = "洪水予報: The site marks these areas 最新か不明 (may be out of date):"
    assert server.news() == [("chief", subject), ("duty", subject)]
