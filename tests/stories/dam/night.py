"""Run in a site's folder by a Hayami that has the kind. It prints what was seen after each issue."""

import json
from pathlib import Path

from lxml import html

from tests.office import words
from tests.officer import Officer, open_desk


def issue(officer, typed=None):
    officer.press("確認へ進む", typed)
    ticks = [words(concern) for concern in officer.page.find_class("concern")]
    officer.issue().go("/real/")
    in_force = html.fromstring(Path("site/warnings/index.html").read_text("utf-8"))
    return {
        "ticks": ticks,
        "buttons": [words(link) for link in officer.page.xpath("//*[@role='group']/a")],
        "is_listed": "ダム放流通知" in words(in_force),
    }


with open_desk(Path.cwd()) as opened:
    officer = Officer(*opened)
    officer.go("/real/").follow("ダム放流通知").draft({"stage": "planned"})
    offered = officer.text
    seen = [issue(officer, {"dam": "青川ダム", "instructions:": ["1", "2"]})]
    seen.append(issue(officer.follow("次の発表").draft({"stage": "releasing"}), {"outflow": "800"}))
    seen.append(issue(officer.follow("解除").draft()))
print(json.dumps({"offered": offered, "seen": seen}))
