import json

from tests.desk.screens import START, UPPER, drafted, levels_on_host, the_draft
from tests.office import CITY, TOWN, VILLAGE
from tests.officer import Officer, open_desk


def test_a_drill_marks_every_screen_and_cannot_write_a_real_record(office, officer):
    real = drafted(officer, "2.5 2.6").address
    for screen in ("draft", "confirm", "page"):
        assert (
            "訓練モードでは扱えません"
            in officer.go(real.replace("real/draft", f"drill/{screen}")).text
        )
    officer.go(real).press("破棄する")
    address, data = drafted(officer, "5.5", START.replace("real", "drill")).form("保存")
    tree = json.loads(data["tree"][0]) | {"status": "normal", "draft": "false"}
    officer.post(address, data | {"tree": json.dumps(tree)})
    assert "status: drill" in the_draft(office).read_text("utf-8")
    for step in (
        officer.go(address),
        officer.issue(),
        officer.go("/drill/"),
        officer.go("/drill/x"),
    ):
        assert step.page.findtext(".//title").startswith("【訓練】")
    assert levels_on_host(office) == {CITY: 0, TOWN: 0, VILLAGE: 0}
    assert "訓練ではなく、本物の発表です" in drafted(officer).press("確認へ進む").text


def test_other_sites_and_posts_without_the_token_are_refused(office, officer):
    address, data = officer.go(START).form("文案を作る", {UPPER: "4.2", "who": "当番A"})
    for headers, keys in (
        ({"Host": "other.example"}, {}),
        ({"Host": "localhost.other.example"}, {}),
        ({"Origin": "http://other.example"}, {}),
        ({"Origin": "http://localhost:1"}, {}),
        ({"Origin": "null"}, {}),
        ({}, {"token": ""}),
        ({}, {"token": "ちがう"}),
    ):
        assert officer.client.post(address, data=data | keys, headers=headers).status_code == 403
    assert (
        officer.desk.token not in officer.client.get("/real/", headers={"Host": "a.example"}).text
    )
    for path in (
        "/site/../logs/desk.jsonl",
        "/site/%00",
        "/assets/../pyproject.toml",
        "/real/draft/site.yaml",
    ):
        assert officer.go(path).status in (404, 409)
    assert not list(office.content.glob("bulletins/*"))
    with open_desk(office.folder) as restarted:
        assert "/draft/" in Officer(*restarted).post(address, data).address
