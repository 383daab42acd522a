import pytest

from tests.office import AREA, flood
from tests.relay.mail_server import body, fighting
from tests.relay.mailing import LEVEL_2, bodies_mailed

OTHER = "990000000200"


def test_each_body_gets_what_it_takes_once(office, server):
    office.river(code=OTHER, name="赤川").recipients(
        body("city", areas=[AREA]),
        body("elsewhere", areas=[OTHER]),
        body("corps", kinds=["水防警報"], drills=True),
        {"name": "by telephone", "phone": "000-000-0001"},
    )
    office.issue(flood(), fighting(), fighting(status="drill"), flood(2, draft=True))
    office.notify("02:20")
    dispatch = "【出動】青川 上橋 水防警報 第1号"
    assert server.taken[-1].text.startswith("【訓練】")
    assert server.news() == [
        ("city", dispatch),
        ("corps", dispatch),
        ("city", LEVEL_2),
        ("corps", f"【訓練】{dispatch}"),
    ]
    assert "No mail is waiting" in office.notify("02:21")
    assert server.news() == []


@pytest.mark.parametrize(
    ("follower", "opening"),
    [
        (flood(action="correction", issued="2026-07-10 02:10"), "【訂正】【警戒レベル2】"),
        (flood(action="cancel", issued="2026-07-10 02:10"), "【取消】青川 洪水予報 第1号"),
        (flood(2, notice="第1号を訂正します。水位を直しました。"), "【訂正】【警戒レベル2】"),
        (flood(2, 0), "【解除】"),
    ],
)
def test_what_follows_up_goes_to_all_who_were_told_even_late(office, server, follower, opening):
    office.issue(flood()).notify("01:20")
    server.news()
    office.recipients(body("city", kinds=["flood_fighting"]), body("newcomer"))
    office.issue(follower).notify("08:00")
    assert all(mail["Subject"].startswith(opening) for mail in server.taken)
    assert bodies_mailed(server) == ["city", "police"]
