from tests.relay.mail_server import body, fighting
from tests.relay.mailing import bodies_mailed


def test_the_pdf_goes_with_its_own_version_only_and_never_costs_the_mail(office, server):
    office.write("bulletins/a.yaml", fighting())
    office.issue(fighting(station="下橋", public=False))
    office.build(browser=True, now="2026-07-10 01:20")
    office.recipients(body("city"))
    office.notify("01:20")
    (private,) = office.folder.glob("logs/private/**/*.pdf")
    printed = [[path.read_bytes()] for path in (office.one("notices/*/*/notice.pdf"), private)]
    assert sorted(mail.pdfs for mail in server.taken) == sorted(printed)
    assert sorted("https://" in mail.text for mail in server.taken) == [False, True]
    server.news()
    server.refuses_attachments = True
    office.recipients(body("city"), body("police"))
    office.notify("01:21")
    assert bodies_mailed(server) == ["police", "police"]
    server.refuses_attachments = False
    office.write("bulletins/a.yaml", fighting(stage="待機"))
    office.issue(fighting(station="下橋", public=False, action="cancel")).notify("01:22")
    assert [mail.pdfs for mail in server.taken] == [[]] * 4
