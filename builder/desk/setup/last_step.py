"""The last step: it publishes a drill, looks for it at the public address, and runs `doctor`'s checks."""

import threading
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from flask import current_app, redirect, render_template, request, url_for
from werkzeug.wrappers import Response

from builder.desk.desk import Desk, desk, officer
from builder.desk.setup.rivers import described_rivers, without_thresholds, without_towns
from builder.doctor.checkup import checkup
from builder.doctor.findings import MARKS, Finding
from builder.doctor.public_site import the_drill
from builder.model.flood import FloodBulletin
from builder.model.notation import Gap
from builder.model.places import River
from builder.model.plain import plain
from builder.model.site import Settings
from builder.model.times import stamp
from builder.problems import ContentError, HayamiError, errors_in
from builder.rules.timeline.floods import LAPSE
from builder.sources.yaml_text import yaml_text
from builder.system.files import create_file
from builder.system.logbook import LogAct
from builder.system.network.visiting import VisitingNetwork

_WORDS = "これは、サイトの公開を確かめるための訓練です。"


class Lack(NamedTuple):
    """Something without which set-up is not complete."""

    words: str
    address: str
    link: str


@dataclass
class Check:
    """It is shown only while the settings and the rivers stay as they were."""

    subject: object
    drill: str  # its folder in the site; empty where none could be made
    seen: Finding | None = None
    findings: list[Finding] = field(default_factory=list)
    failure: str = ""
    busy: bool = True

    def run(self, staff_desk: Desk, settings: Settings) -> None:
        failure = "思わぬ誤りで止まりました。デスクの黒い画面を確かめてください。"
        try:
            staff_desk.publisher.wait()
            status = staff_desk.publisher.status
            self.failure = str(status.build.cause or status.send.cause or "")
            if self.drill and settings.base_url and not self.failure:
                with closing(VisitingNetwork(staff_desk.clock)) as network:
                    self.seen = the_drill(network, settings, staff_desk.site, self.drill)
            for finding in checkup(staff_desk.options, staff_desk.clock):
                self.findings.append(finding)  # each is shown as it comes
            failure = ""
        except (HayamiError, ContentError, OSError) as cause:
            failure = str(cause)
        finally:
            self.failure, self.busy = self.failure or failure, False


def check() -> Response | str:
    rivers, settings = described_rivers(), desk.settings
    last: Check | None = current_app.extensions.get("setup")
    if request.method == "POST":
        if not (last and last.busy):  # as by a second click
            _start(rivers, settings)
        return redirect(url_for(".check"), 303)
    return render_template(
        "setup_check.html",
        rivers=rivers,
        lacks=list(_lacks(rivers, settings)),
        check=last if last and last.subject == (rivers, settings) else None,
        marks=MARKS,
    )


def _lacks(rivers: list[River], settings: Settings) -> Iterator[Lack]:
    if not settings.publisher:
        yield Lack("掲載する機関の名前がありません。", url_for(".site"), "名前を入れる")
    if not rivers:
        yield Lack("区域がありません。", url_for(".tables"), "区域を足す")
    for river in rivers:
        form = url_for(".river", code=river.code)
        if names := "、".join(without_towns(river)):
            yield Lack(
                f"{river.name}の{names}に、対象の市区町村がありません。", form, "市区町村を入れる"
            )
        if names := "、".join(without_thresholds(river)):
            yield Lack(f"{river.name}の{names}に、基準水位がありません。", form, "基準水位を入れる")


def _start(rivers: list[River], settings: Settings) -> None:
    who, now, name = officer(), desk.clock.now().replace(second=0), ""
    usable = [river for river in rivers if river.carried and river.stations and not river.retired]
    if usable and not _recent_drill(now):
        name = _write_drill(usable[0], now)
        desk.log(who, LogAct.ISSUED, name, drill=True, detail="公開の点検")
        desk.read()
    desk.publish(who, name, drill=True)
    started = current_app.extensions["setup"] = Check((rivers, settings), _recent_drill(now))
    arguments = current_app.extensions["desk"], settings
    threading.Thread(target=started.run, args=arguments, daemon=True).start()


def _recent_drill(now: datetime) -> str:
    """A recent drill is reused, so that a second try adds none and interrupts none under way."""
    drills = [entry for area in desk.content.present.areas for entry in area.drills]
    recent = [entry for entry in drills if now - entry.issued < LAPSE]
    return max(recent, key=lambda entry: entry.issued).path if recent else ""


def _write_drill(river: River, now: datetime) -> str:
    """At level 2, with each station at its 氾濫注意水位."""
    readings = {gauge.name: gauge.threshold("advisory") for gauge in river.stations}
    stations = [
        {"name": name, "level": 2, "text": _WORDS, "values": [Gap.MISSING if at is None else at]}
        for name, at in readings.items()
    ]
    keys = {"type": "flood", "status": "drill", "area": river.code, "serial": 1, "issued": now}
    keys |= {"observed": now, "level": 2, "headline": _WORDS, "stations": stations}
    keys |= {"rainfall": {"text": "訓練のため、雨量はありません。"}}
    name = f"bulletins/{river.code}/{stamp(now)}-setup-drill.yaml"
    data = yaml_text(FloodBulletin, plain(keys)).encode()
    problems = desk.reader.supposing(desk.content, {name: data}).problems
    if errors := errors_in(p for p in problems if p.file == name):
        raise ContentError(errors)
    (desk.root / name).parent.mkdir(parents=True, exist_ok=True)
    create_file(desk.root / name, data)
    return name
