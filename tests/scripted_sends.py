"""A publish_command and an alert_command that note what they do, and can be held up."""

import json
import sys

from tests.office import CITY

# Reads the site, waits while the file "hold" exists, and only then puts what it read on the host.
SEND = """
import json, os, pathlib, shutil, subprocess, sys, time
here = pathlib.Path()
def note(word):
    with open("sends", "a") as log: print(word, file=log)
before = (here / "site/status.json").read_bytes()
note("start")
if (here / "fail").exists():
    (here / "fail").unlink()
    sys.exit(9)
if (here / "hold").exists():
    child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(30)"], start_new_session=True)
    (here / "pids").write_text(f"{os.getpid()} {child.pid}")
    while (here / "hold").exists() or (here / "hold-on").exists(): time.sleep(0.05)
    child.kill()
if before != (here / "site/status.json").read_bytes(): note("changed")
shutil.copytree("site", "host", dirs_exist_ok=True, ignore=shutil.ignore_patterns(".hayami*", "status.json"))
(here / "status").write_bytes(before)
(here / "status").replace("host/status.json")
note("end")
"""
ALERT = """
import os
with open("alerts", "ab") as log:
    log.write(f"{os.environ['HAYAMI_ALERT']} {os.environ['HAYAMI_ALERT_STATE']} ".encode())
    log.write(open(os.environ["HAYAMI_MESSAGE_FILE"], "rb").read())
"""


def configure(office, **keys):
    for name, script in (("send", SEND), ("alert", ALERT)):
        (office.folder / f"{name}.py").write_text(script)
    office.write("site.yaml", {"publish_command": f'"{sys.executable}" send.py'} | keys)
    return office


def read(office, name):
    path = office.folder / name
    return path.read_text("utf-8") if path.exists() else ""


def on_host(office, code=CITY):
    towns = json.loads(read(office, "host/status.json") or "{}").get("municipalities", ())
    return next(((t["last_known_level"], *t["doubts"]) for t in towns if t["code"] == code), None)
