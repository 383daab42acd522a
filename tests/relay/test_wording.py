import re
from contextlib import closing

from builder.model.flood import untagged
from builder.model.times import parse_time
from builder.pipeline.content_reader import ContentReader
from builder.relay import smtp, wording
from builder.render.prose import without_markup
from tests.office import AREA, CITY, NOW, ROOT, flood, gauge, station
from tests.relay.mail_server import SENDER
from tests.relay.mailing import content_of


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
        settings = content_of(office).site.settings
        with closing(smtp.MailServer(settings)) as connection:
            connection.send(smtp.Message("city@example.jp", f"{name} 第1号", "", parse_time(NOW)))
        mail = server.taken.pop()
        assert mail["Subject"] == f"{name} 第1号"
        assert mail["From"].addresses[0].addr_spec == SENDER
        assert max(map(len, re.findall(rb"=\?utf-8\?\S+", mail.raw))) <= 75
        assert max(len(line) for line in mail.raw.split(b"\r\n") if b"=?" in line) <= 76
