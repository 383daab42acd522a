import csv
import io

from builder.relay.calls import Means
from builder.relay.flood_log import flood_csv, same_flood
from builder.system.logbook import Logbook
from tests.office import AREA, flood
from tests.relay.mail_server import fighting
from tests.relay.mailing import in_july, relays_at


def test_a_floods_csv_has_every_kind_no_other_flood_and_no_formula(office):
    earlier = {"issued": "2026-07-01 01:10", "observed": "2026-07-01 01:00"}
    office.issue(flood(**earlier)).notify("01:20", day="01")
    office.issue(flood(), fighting()).notify("01:20")
    log, found = Logbook(office.content), relays_at(office, in_july("01:30"))
    worst = found.open()[0]
    city = office.calling(worst, "city", in_july("01:30"), officer="＝1+1")
    city.confirm('=HYPERLINK("x"),髙', "1:25", Means.FAX)
    data = flood_csv(same_flood(worst, found.of_area(AREA)), log.lines())
    assert data.startswith(
        "\ufeff日時,発表,伝達先,内容,相手の氏名,担当者,備考,連絡した日時,手段\r\n".encode()
    )
    _, *rows = csv.reader(io.StringIO(data.decode("utf-8-sig")))
    assert {row[0][:10] for row in rows} == {"2026/07/10"}
    assert [row[3] for row in rows].count("メール送信") == 4
    assert rows[-1] == [
        "2026/07/10 01:30:00",
        "【出動】青川 上橋 水防警報 第1号",
        "city",
        "受信確認",
        '\'=HYPERLINK("x"),髙',
        "'＝1+1",
        "",
        "2026/07/10 01:25:00",
        "FAX",
    ]
