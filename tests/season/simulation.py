"""Plays a script through the real watcher, on two machines, while the judge looks at the host."""

import contextlib
import errno
import gc
import json
import random
import re
import shutil
import tempfile
from contextlib import closing
from functools import partial
from itertools import count
from pathlib import Path
from unittest import mock

import httpx
import psutil
import pytest

from builder.hosting.host import web_host
from builder.imports.catch_up import CatchUp
from builder.model.places import River
from builder.model.plain import plain
from builder.output.site_folder import SiteFolder
from builder.pipeline.build import Options
from builder.pipeline.content_reader import ContentReader
from builder.pipeline.register_folder import RegisterFolder
from builder.pipeline.unsent import UnsentNews
from builder.problems import HayamiError
from builder.publishing.building import PublishRequest
from builder.publishing.publisher import Listener, Publisher
from builder.render.layouts import Layouts
from builder.sources.files import read_file
from builder.sources.yaml_text import yaml_text
from builder.system.network import Network
from builder.watch.watcher import Watcher
from tests.office import Office
from tests.output.power import DAMAGE, Power
from tests.season.agency import Agency
from tests.season.clock import FakeClock
from tests.season.duet import widened
from tests.season.host import Host
from tests.season.judge import Judge
from tests.season.mail import SETTINGS, StandInMailServer
from tests.season.mail_judge import BODIES, MailJudge
from tests.season.script import DAY, HOUR, MINUTE

HOST = "http://127.0.0.1:2/"


class Machine:
    def __init__(self, season, name):
        self.season, self.office, self.process = season, Office(season.folder / name), None
        self.office.write("site.yaml", {
            "base_url": HOST,
            "confirm": True,
            "fetch": {"feed": "http://127.0.0.1:1/extra.xml"},
            "publish_command": "send",
            "heartbeat": {"minutes": season.period // MINUTE, "command": "beat"},
            "alert_command": "alert",
            **({"mail": SETTINGS} if season.mail_judge.typed else {}),
        })  # fmt: skip
        if season.mail_judge.typed:
            bodies = [{"name": address.partition("@")[0], "email": address} for address in BODIES]
            self.office.write("recipients.yaml", json.dumps(bodies))

    def options(self, **flags):
        return Options(self.office.content, self.office.out, charts=False, pdfs=False, **flags)

    @property
    def has_unsent_news(self):
        return bool(UnsentNews(self.office.content, self.office.out).written())

    def act(self, record):
        """In a duet."""
        path = self.office.content / record.name
        if record.act == "remove":
            path.unlink()
            self.spawn_publishing(keep_going=True, forget=True)
        elif record.act == "revise":
            river = read_file(record.name, path.read_bytes()).sourced.value
            revised = widened(river, record.river.stations[0].municipalities[-1])
            self.office.write(record.name, yaml_text(River, plain(revised)))
        else:
            self.office.write(record.name, record.data)

    def lose_power(self):
        """Its commands end with it, and a third of what Hayami has not flushed is damaged."""
        season, rng = self.season, self.season.rng
        season.host.sending = [c for c in season.host.sending if Path(c.site) != self.office.out]
        self.keep_watching(False)
        for path in season.power.unflushed(self.office.folder):
            is_staffs = path.suffix == ".yaml" and not re.search("caught-up|editions", str(path))
            if rng.random() < 1 / 3 and not is_staffs:
                season.power.damage(path, rng.choice([*DAMAGE]))
        season.power.restart()

    def keep_watching(self, wanted):
        clock = self.season.clock
        if wanted and not self.process:
            self.process = next(self.season.processes)
            clock.spawn(self._watch, self.process)
        elif self.process and not wanted:
            # A real kill runs no `finally`, so what those wrote is undone.
            notes = {path: path.read_bytes() for path in self.office.folder.glob("logs/*.json")}
            clock.kill(self.process)
            self.process = None
            for path, data in notes.items():
                path.write_bytes(data)

    def _watch(self):
        season = self.season
        parts = season.clock, season.interval, season.network, season.host, season.tell
        Watcher(self.options(keep_going=True), *parts, lambda _: None).run(lambda _: None)

    def catch_up(self):
        content = ContentReader(self.office.content).read(self.season.clock.now())
        with contextlib.suppress(HayamiError):
            CatchUp(content, web_host(self.season.network, HOST)).run()

    def spawn_publishing(self, **flags):
        """hayami build --publish, in a process of its own."""
        self.season.clock.spawn(partial(self._publish, flags), next(self.season.processes))

    def _publish(self, flags):
        season, options = self.season, self.options(**flags)
        with Publisher(options, season.clock, Listener(), season.host, season.network) as publisher:
            publisher.publish(PublishRequest())
            publisher.run(until_done=True)


class Season:
    def __init__(self, folder, script, seed=0, interval=60, heartbeat=5):
        self.folder, self.script, self.rng = folder, script, random.Random(seed)
        self.interval, self.period = interval, heartbeat * MINUTE
        self.clock, self.processes = FakeClock(script.start), count(1)
        self.agency, self.host = Agency(self.clock, script), Host(self.clock, script, seed)
        self.network = Network(self.clock, httpx.MockTransport(self._answer))
        self.judge = Judge(script, interval, self.period)
        self.mail = StandInMailServer(self.clock)
        self.mail_judge = MailJudge(script, self.mail, self.host.alerts)
        self.first, self.standby = Machine(self, "first"), Machine(self, "standby")
        for river in script.rivers:
            self.first.office.write(f"rivers/{river.code}.yaml", yaml_text(River, plain(river)))
        self.sizes, self.staff_heed_alerts = [], True
        self.overlap = HOUR // 2  # for which both watch after the first office is back
        self.untyped = [
            record._replace(title="", data=record.typed_copy or record.data)
            for record in script.issued
            if not record.title or (record.typed_copy and script.during("feed down", record.at))
        ]
        self._alerts_read, self._to_catch_up, self._standby_until = 0, {}, -1

    def _answer(self, request):
        return (self.host if str(request.url).startswith(HOST) else self.agency)(request)

    def tell(self, message):
        if "Traceback" in message.en:
            self.host.faults.append(message.en)

    @property
    def faults(self):
        false_alerts = self.judge.false_alerts(self.host.alerts)
        return [
            *self.clock.failures,
            *self.host.faults,
            *self.judge.faults,
            *self.mail_judge.faults,
            *false_alerts,
        ]

    def run(self):
        """A reader is judged by status.json, so the pages are left blank to save time."""
        with (
            closing(self.network),
            pytest.MonkeyPatch.context() as monkeypatch,
            mock.patch.object(Layouts, "file", lambda _self, _layout, path, *_, **__: {path: b""}),
            self._failing_on_a_full_disk(Path, "write_bytes"),
            self._failing_on_a_full_disk(Path, "replace"),
            self._failing_on_a_full_disk(RegisterFolder, "_append"),
            self._failing_on_a_full_disk(SiteFolder, "_replace"),
            self._failing_on_a_full_disk(tempfile, "mkdtemp"),
        ):
            self.power = Power(monkeypatch)
            self.mail.install(monkeypatch)
            quarter = round(self.script.days * DAY / 4)
            for now in range(0, 4 * quarter, MINUTE):
                self._play(now)
                self.clock.sleep(MINUTE)
                self.host.settle()
                self.judge.look(now + MINUTE, self.host)
                self.mail_judge.look(now + MINUTE)
                if now % quarter == quarter - MINUTE:
                    gc.collect()
                    self.sizes.append((len(gc.get_objects()), open_files()))
            for machine in (self.first, self.standby):
                machine.keep_watching(False)
        return self

    def _failing_on_a_full_disk(self, owner, name):
        works = getattr(owner, name)

        def may_fail(*arguments, **keys):
            on_first = self.clock.running.process == (self.first.process or -1)
            if on_first and self.script.during("full disk", self.clock.seconds):
                raise OSError(errno.ENOSPC, "No space left on device")
            return works(*arguments, **keys)

        return mock.patch.object(owner, name, may_fail)

    def _play(self, now):
        during = self.script.during
        standing_in = during("stand-in", now)
        if standing_in or during("duet", now):
            self._standby_until = now + self.overlap
            if not self.standby.process:
                self.standby.catch_up()
        if self.script.since("power cut", now) == now and self.first.process:
            self.first.lose_power()
        first_is_down = standing_in or during("killed", now) or during("power cut", now)
        self.first.keep_watching(not first_is_down)
        # Nobody switches off a machine whose desk says that its bulletin has not gone out.
        is_needed = self.standby.process and self.standby.has_unsent_news
        has_caught_up = (self.standby.office.content / "rivers").exists()
        self.standby.keep_watching(has_caught_up and (now <= self._standby_until or is_needed))
        self.mail.per_minute = 5 if during("throttled mail", now) or during("duet", now) else None
        standby_types = self.standby.process and (first_is_down or during("full disk", now))
        while self.untyped and self.untyped[0].at <= now:
            self._type(self.untyped.pop(0), self.standby if standby_types else self.first)
        if self.staff_heed_alerts:
            self._heed_alerts(now)
        if during("lost file", now) and self.rng.random() < 0.1:
            self._lose_files(now)
        if during("put back", now) and self.host.backups:
            self.judge.last_true = min(self.judge.last_true, self.host.put_back() - HOUR)
        if during("stale copy", now):
            self._publish_a_stale_copy(now)

    def _type(self, record, on_duty):
        if record.by:
            getattr(self, record.by).act(record)
        else:
            on_duty.office.write(f"bulletins/{record.file_name(self.script.start)}", record.data)

    def _heed_alerts(self, now):
        """Staff run catch-up when an alert says so, and every ten minutes until it has ended."""
        for _, name, subject, _, message in self.host.alerts[self._alerts_read :]:
            if "catch-up" in message or (subject == "doubt" and "missing" in message):
                self._to_catch_up[name, subject] = now
            else:
                self._to_catch_up.pop((name, subject), None)
        self._alerts_read = len(self.host.alerts)
        for (name, _), since in self._to_catch_up.items():
            machine = getattr(self, name)
            if machine.process and (now - since) % (10 * MINUTE) == 0:
                machine.catch_up()

    def _lose_files(self, now):
        content = self.first.office.content
        # An older one could not be had again if the memory of its address were lost too.
        recent = (t for t in self.agency.telegrams if now - 3 * DAY < t.at <= now)
        files = [
            content / f"bulletins/{t.river.code}/{t.file_name(self.script.start)}" for t in recent
        ]
        for path in self.rng.choice([files[-1:], files[-3:], [content / ".hayami-fetch.json"]]):
            path.unlink(missing_ok=True)

    def _publish_a_stale_copy(self, now):
        """Someone runs build --publish in a copy of the folder that has no bulletins."""
        copy = Machine(self, f"copy-{now}")
        shutil.copytree(self.first.office.content / "rivers", copy.office.content / "rivers")
        copy.spawn_publishing()


def open_files():
    process = psutil.Process()
    return process.num_fds() if hasattr(process, "num_fds") else process.num_handles()
