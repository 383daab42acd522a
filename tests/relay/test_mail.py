"""What a mail says, how it reaches the server, and what is told of bad settings."""

import re
from contextlib import closing

import pytest
import trustme

from builder.doctor.mail import the_mail
from builder.model.flood import untagged
from builder.model.times import parse_time
from builder.pipeline.content_reader import ContentReader
from builder.relay import smtp, wording
from builder.relay.recipients import recipients_in
from builder.render.prose import without_markup
from builder.system.clock import Clock
from builder.watch.alerts import Alerter
from tests.office import AREA, CITY, NOW, ROOT, flood, gauge, snapshot, station
from tests.relay.mail_server import BUSY, SENDER, MailServer, body


def read(office):
    return ContentReader(office.content).read(parse_time(NOW))


def test_a_bulletin_is_whole_in_its_mail(office, server):
    office.river(offices=[{"name": "青川事務所", "contact": "青川事務所 電話 000-111"}])
    main = {"text": "**上橋**では、さらに上昇する見込みです。", "stations": ["上橋"]}
    office.issue(flood(1, 3, station("上橋", 3, "3.10", "3.60", "3.40"), texts=[main]))
    office.notify("01:20")
    mail = server.taken[0]
    assert (mail["From"], mail["To"]) == (f"青川事務所 <{SENDER}>", "city@example.jp")
    assert mail.text == (
        "青川レベル３氾濫警報 第1号\n令和8年7月10日1時10分 発表\n青川事務所\n\n"
        "■見出し\n青川では、水位が変わる見込み\n\n"
        "■主文\n【警戒レベル３相当】上橋基準観測所受け持ち区間\n上橋では、さらに上昇する見込みです。\n\n"
        "■この発表での市区町村ごとのレベル\n東市：警戒レベル3相当\n西市：警戒レベル3相当\n南町：警戒レベル2未満\n\n"
        "■水位・流量\n上橋：3.10m（1時00分現在）\n　予測の最高：3.60m（2時00分）\n\n"
        f"■発表文のページ\nhttps://flood.example.jp/bulletins/{AREA}/20260710-0110-1/\n\n"
        "■問い合わせ先\n水位関係：青川事務所 電話 000-111\n\n宛先：city\n"
    )


def test_an_all_clear_names_the_higher_level_that_another_river_holds(office, server):
    office.river(gauge("上橋", CITY), code="990000000200", name="赤川")
    office.issue(flood(1, 4, area="990000000200"), flood(1, 3), flood(2, 0)).notify("02:20")
    warning, *_, lifting = (mail.text for mail in server.taken)
    assert "東市：警戒レベル2未満\n　※別の発表（赤川）では警戒レベル4相当\n西市" in lifting
    assert "※" not in warning


def test_every_kind_in_the_demonstration_has_its_own_words():
    content = ContentReader(ROOT / "content").read(parse_time(NOW))
    issues = [issue for code in content.areas for issue in content.timeline(code)[1].issues]
    assert len({issue.record.TYPE for issue in issues}) >= 5
    for issue in issues:
        record, text = (
            without_markup(issue.record),
            wording.text(issue, content.site.settings, content.present.towns, "市"),
        )
        assert record.number in wording.subject(issue)
        assert "None" not in text
        assert record.withdrawn or untagged(record.summary)[:12] in text
        assert record.withdrawn or text.count("■") >= 2


def test_what_staff_type_stays_text_in_a_header(office, server):
    name = "=?utf-8?q?=0D=0ABcc:_x@example.jp?= " + "長い名前" * 12
    office.river(name=name)
    office.settings(server, publisher='A "B" <c@example.jp>, d')
    office.issue(flood()).notify("01:20")
    mail = server.taken[0]
    assert mail["Subject"] == f"【警戒レベル2】{name}レベル２氾濫注意報 第1号"
    (sender,) = mail["From"].addresses
    assert (sender.display_name, sender.addr_spec) == ('A "B" <c@example.jp>, d', SENDER)
    assert "Bcc" not in mail
    assert mail.raw.isascii() and max(map(len, mail.raw.split(b"\r\n"))) <= 78


def test_no_encoded_word_or_its_line_is_longer_than_rfc_2047_allows(office, server):
    for length in range(10, 34, 4):
        name = "見本県土木建築部河川課水防本部（見本土木建築事務所維持管理課）"[:length]
        office.settings(server, publisher=name)
        settings = read(office).site.settings
        with closing(smtp.MailServer(settings)) as connection:
            connection.send(smtp.Message("city@example.jp", f"{name} 第1号", "", parse_time(NOW)))
        mail = server.taken.pop()
        assert mail["Subject"] == f"{name} 第1号"
        assert mail["From"].addresses[0].addr_spec == SENDER
        assert max(map(len, re.findall(rb"=\?utf-8\?\S+", mail.raw))) <= 75
        assert max(len(line) for line in mail.raw.split(b"\r\n") if b"=?" in line) <= 76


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
    (finding,) = the_mail(read(office))
    assert (finding.verdict == "well", server.taken) == (well, [])
    assert words in finding.text.en


def test_a_bad_list_is_told_by_line_stops_no_build_and_is_never_published(office, server):
    office.write("site.yaml", "mail:\n  server: 127.0.0.1\n  sender: a b\n  alerts:\n    - duty\n")
    lines = [
        "- {name: 東市, email: ｋｉｋｉ＠example.jp}",
        "- name: 西市",
        "  email: a@example.jp, b@example.jp",
        "- {name: 南町, kind: [flood]}",
        "- {name: 東市, areas: [123]}",
    ]
    listed = office.write("recipients.yaml", "\r\n".join(lines).encode("cp932"))
    said = office.check(status=1)
    for place in ("3: error: “a@", "4: error: “kind”", "5: error: “東市”", "5: warning: No area"):
        assert f"recipients.yaml:{place}" in said
    assert "site.yaml:3: error" in said and "site.yaml:5: error" in said and "5 error(s)" in said
    office.write("assets/recipients.yaml", listed.read_bytes())
    office.issue(flood()).build()
    assert not any(data and b"a@example.jp" in data for data in snapshot(office.out).values())
    office.issue(flood(2, attachments=[{"file": "recipients.yaml", "title": "名簿"}]))
    assert "is not a file in the content folder" in office.build(status=1)


def test_check_names_a_body_that_is_left_behind_when_a_rivers_code_is_changed_by_hand(office):
    new = "990000000900"
    office.recipients(body("city", areas=[AREA]), body("police", areas=[AREA, new]), body("all"))
    (office.content / f"rivers/{AREA}.yaml").unlink()
    assert office.river(code=new).check().count(f"No area here has the code {AREA}") == 1
    office.issue(flood(area_name="青川", stations=[gauge("上橋", CITY) | {"level": 2}]))
    (warned,) = re.findall(r"recipients.yaml:.*", office.check())
    assert warned.startswith("recipients.yaml:5:") and warned.endswith(f"the code {new} too.")


def test_a_list_that_is_not_yet_saved_has_each_problem_placed_in_its_row(office):
    typed = "- {name: 東市, fax: 000-1}\n- {name: 西市, email: x}\n- {fax: 000-2}\n"
    listed = recipients_in("recipients.yaml", typed.encode(), read(office))
    assert sorted(problem.key_path for problem in listed.problems) == [(1, "email"), (2, "name")]
    assert listed.by_name["東市"].name_and_number == "東市 FAX 000-1"


def test_a_list_pasted_without_its_fax_column_is_questioned(office):
    typed = "- {name: 東市, phone: 000-1, fax: 青川}\n"
    (problem,) = recipients_in("recipients.yaml", typed.encode(), read(office)).problems
    assert (problem.key_path, problem.warning) == ((0, "fax"), True)


def test_an_alert_that_one_address_refuses_is_not_repeated_to_another(office, server):
    office.settings(server, {"alerts": ["duty@example.jp", "chief@example.jp"]})
    settings, notices = read(office).site.settings, {"doubt": frozenset(["青川: unread"])}
    alerter = Alerter(None, Clock(), lambda _: None)
    server.refusing["duty@example.jp"] = BUSY
    alerter.step(settings, {}, notices)
    server.refusing.clear()
    alerter.step(settings, {}, notices)
    alerter.step(settings, {}, notices)
    assert "青川: unread" in server.taken[0].text
    subject = "洪水予報: The site marks these areas 最新か不明 (may be out of date):"
    assert server.news() == [("chief", subject), ("duty", subject)]
