"""A new kind of record touches its class, its layout and the list of kinds, and nothing else."""

import json
import os
import shutil
from contextlib import closing
from pathlib import Path
from subprocess import run
from sys import executable

from tests.office import ROOT
from tests.relay.mail_server import MailServer, body, trusted_authority
from tests.relay.mailing import MailingOffice

DAM = Path(__file__).parent / "dam"


def hayami_with_the_kind(folder):
    for part in ("builder", "layouts", "assets"):
        shutil.copytree(ROOT / part, folder / part)
    shutil.copy(DAM / "dam.py", folder / "builder/model")
    shutil.copy(DAM / "dam_release.html", folder / "layouts/records")
    kinds = folder / "builder/model/kinds.py"
    listed = kinds.read_text("utf-8").replace("  SurgeWarning,", "  SurgeWarning, DamRelease,")
    kinds.write_text("from builder.model.dam import DamRelease\n" + listed, "utf-8")
    return folder


def test_a_new_kind_is_issued_mailed_and_lifted_at_the_desk(tmp_path, monkeypatch):
    hayami, office = hayami_with_the_kind(tmp_path / "hayami"), MailingOffice(tmp_path / "office")
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join(map(str, (hayami, ROOT))))
    monkeypatch.setenv("HAYAMI_LANG", "ja")
    with closing(MailServer(trusted_authority(tmp_path, monkeypatch))) as server:
        office.river().settings(server)
        office.recipients(body("city", kinds=["dam_release"]), body("police", kinds=["flood"]))
        command = [executable, "-m", "tests.stories.dam.night"]
        night = run(command, cwd=office.folder, capture_output=True, text=True, timeout=120)
    assert night.returncode == 0, night.stderr

    desk = json.loads(night.stdout)
    assert "○○は、放流を始める予定です。" in desk["offered"]
    in_force = {"ticks": [], "buttons": ["次の発表", "訂正", "解除", "取消"], "is_listed": True}
    lifted = {"ticks": [], "buttons": ["新しく発表", "訂正", "取消"], "is_listed": False}
    assert desk["seen"] == [in_force, in_force, lifted]

    carried_on = server.taken[1].text
    assert "■発表\n青川ダムは、放流しています。\n川から離れてください。" in carried_on
    assert "■放流量\n毎秒800立方メートル" in carried_on
    assert server.news() == [
        ("city", "【放流予告】青川ダム放流通知 第1号"),
        ("city", "【放流中】青川ダム放流通知 第2号"),
        ("city", "【放流終了】青川ダム放流通知 第3号"),
    ]
    assert "青川への放流を終えました。" in office.text("notices/*/dam-release-*-3/index.html")
    assert office.json("notices/*/dam-release-*-2/notice.json")["outflow"] == "800"
