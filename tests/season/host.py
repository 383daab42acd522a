"""The host, and the shell of each machine that sends to it.

As rsync(1) documents: with --delete the host comes to hold the site's files and no others, and
statuses 23 and 24 mean that some files arrived and some did not.
"""

import json
import os
import random
from pathlib import Path

import httpx

from builder.model.times import parse_time
from tests.season.script import MINUTE


class Host:
    def __init__(self, clock, script, seed):
        self.clock, self.script, self.rng = clock, script, random.Random(seed)
        self.files, self.backups = {}, []  # each backup with the time of its send
        self.sending, self.alerts, self.faults, self.sends = [], [], [], []
        self.failures, self.on_landing = [1, 23, 24], lambda: None
        self._read, self.landed = {}, {}  # the time of each office's last whole send

    def __call__(self, request):
        self.settle()
        if self.script.during("host down", self.clock.seconds):  # its web server, and not its SSH
            return httpx.Response(503)
        data = self.files.get(request.url.path[1:])
        return httpx.Response(404) if data is None else httpx.Response(200, content=data)

    def start(self, command, folder, variables, mark):
        """A send reads the site at its start, and lands at its end."""
        self.settle()
        now = self.clock.seconds
        if command == "alert":
            message = Path(variables["HAYAMI_MESSAGE_FILE"]).read_text("utf-8")
            alert = variables["HAYAMI_ALERT"], variables["HAYAMI_ALERT_STATE"]
            self.alerts.append((now, folder.name, *alert, message))
            return Command(self, mark, 0, 0, None, command)
        if any(other.mark == mark for other in self.sending):
            self.faults.append("two sends at once")
        if command == "send":
            self.sends.append((now, folder.name))
        seconds = self.rng.choice([1, 2, 30]) if command == "send" else 0.4
        seconds = 25 * MINUTE if self.script.during("hung send", now) else seconds
        status = self.rng.choice(self.failures) if self.script.during("failed send", now) else 0
        self.sending.append(Command(self, mark, seconds, status, variables["HAYAMI_SITE"], command))
        return self.sending[-1]

    def end_leftovers(self, mark):
        self.settle()
        self.sending = [command for command in self.sending if command.mark != mark]

    def settle(self):
        """What a killed sender left running still lands, unless it is ended first."""
        for command in [c for c in self.sending if c.ends <= self.clock.seconds]:
            self.sending.remove(command)
            self.land(command)

    def land(self, command):
        if command.status and (command.status == 1 or command.name == "beat"):
            return
        if command.name == "beat":
            self.files = self.files | command.files
        elif command.status:
            arrived = {name: data for name, data in command.files.items() if name != "status.json"}
            self.files = self.files | arrived
        else:
            self.backups = [*self.backups[-2:], (self.clock.seconds, command.files)]
            self.files = command.files
            self.landed[Path(command.site).parent.name] = self.clock.seconds
            self.on_landing()

    def put_back(self):
        """Gives the time of the state that it has gone back to."""
        time, self.files = self.backups[0]
        return time

    def json(self, name):
        """Parsed once for each version."""
        data = self.files.get(name, b"{}")
        if self._read.get(name, (None,))[0] is not data:
            self._read[name] = data, json.loads(data)
        return self._read[name][1]

    def is_watched(self):
        """As a page's script decides it."""
        beat = self.json("heartbeat.json")
        if not beat or beat["revision"] not in self.json("latest.json").get("revisions", ()):
            return False
        return self.clock.now() <= parse_time(beat["valid_until"])


class Command:
    def __init__(self, host, mark, seconds, status, site, name):
        self.host, self.mark, self.status, self.site, self.name = host, mark, status, site, name
        self.ends, self.files = host.clock.seconds + seconds, self.read(name == "send")

    def read(self, whole):
        """Pages are blank in a season, so only the data travels."""
        if not self.site:
            return {}
        paths = [os.path.join(self.site, "heartbeat.json")]
        for folder, _, names in os.walk(self.site) if whole else ():
            paths += [os.path.join(folder, n) for n in names if n.endswith(("json", "tin.xml"))]
        found = (Path(path) for path in paths if os.path.exists(path))
        return {path.relative_to(self.site).as_posix(): path.read_bytes() for path in found}

    def wait(self, seconds):
        clock = self.host.clock
        # A long command is looked at less often than in life, to save the simulation's time.
        clock.sleep(
            min(
                seconds if self.ends - clock.seconds < MINUTE else 10,
                max(self.ends - clock.seconds, 0),
            )
        )
        return self.status if clock.seconds >= self.ends else None

    def close(self):
        if not self.host.clock.dying:
            if (
                self.name == "send"
                and Path(self.site, "status.json").read_bytes() != self.files["status.json"]
            ):
                self.host.faults.append("the site changed under a send")
            self.host.settle()
            if self in self.host.sending:
                self.host.sending.remove(self)
        return ""
