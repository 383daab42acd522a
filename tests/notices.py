"""Records of the kinds other than the flood bulletin."""

from tests.office import AREA, ROOT

PNG = (ROOT / "content/attachments/overflow-sketch.png").read_bytes()
NOTICE_PAGE = "notices/*/*/index.html"


def notice(kind, hour=1, **keys):
    return {"type": kind, "area": AREA, "serial": hour, "issued": f"2026-07-10 {hour:02}:10"} | keys


def fighting(hour, name, stage, **keys):
    return notice("flood_fighting", hour, station=name, stage=stage, **keys)


def arrival_notice(hour, name, event, level, **keys):
    return notice(
        "water_level",
        hour,
        station=name,
        event=event,
        level=level,
        observed=f"2026-07-10 {hour:02}:00",
        **keys,
    )
