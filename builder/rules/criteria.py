"""The level and standard wording that the issuing criteria suggest. For drafts only."""

from collections.abc import Sequence
from datetime import timedelta
from typing import NamedTuple

from builder.model.arrival import TAKE_COVER
from builder.model.flood import Station
from builder.rules import gauge


class Situation(NamedTuple):
    level: int
    headline: str
    text: str


_AT = "{river}の{station}では、"
_AIM_3 = "これは、高齢者等避難の発令の目安です。"
_AIM_4 = "これは、避難指示の発令の目安です。"
_RISK = "{river}では堤防決壊等による氾濫のおそれがあり、{towns}浸水するおそれがあります。"
_HEED_2 = "洪水に関する情報に注意してください。"
_HEED_3 = "市町村からの避難情報に十分注意するとともに、適切な防災行動をとってください。"
_HEED_4 = TAKE_COVER.removeprefix("直ちに、")
_MAY_BE_4 = "避難指示の発令の目安である警戒レベル４相当となる可能性があります。"
SITUATIONS = {
    "lifted": Situation(0, "氾濫注意水位を下回る", _AT + "「氾濫注意水位」を下回りました。"),
    "advisory_reached": Situation(
        2,
        "氾濫注意水位に到達し、今後、水位はさらに上昇する見込み",
        _AT + "「氾濫注意水位」に到達し、今後、水位はさらに上昇する見込みです。" + _HEED_2,
    ),
    "advisory_continues": Situation(
        2,
        "当分の間、氾濫注意水位付近の水位が続く見込み",
        _AT + "当分の間、「氾濫注意水位」付近の水位が続く見込みです。引き続き、" + _HEED_2,
    ),
    "below_evacuation": Situation(
        2, "避難判断水位を下回る", _AT + "「避難判断水位」を下回りました。引き続き、" + _HEED_2
    ),
    "evacuation_not_rising": Situation(
        2,
        "避難判断水位に到達したが、今後、水位は上昇しない見込み",
        _AT + "「避難判断水位」に到達しましたが、今後、水位は上昇しない見込みです。引き続き、" + _HEED_2,
    ),
    "evacuation_continues": Situation(
        3,
        "当分の間、避難判断水位付近の水位が続く見込み",
        _AIM_3 + _AT + "当分の間、「避難判断水位」付近の水位が続く見込みです。引き続き、" + _HEED_3,
    ),
    "below_danger": Situation(
        3,
        "氾濫危険水位を下回る",
        "高齢者等避難の発令の目安に引下げます。" + _AT + "「氾濫危険水位」を下回りました。引き続き、" + _HEED_4,
    ),
    "evacuation_rising": Situation(
        3,
        "避難判断水位に到達し、今後、水位はさらに上昇する見込み",
        _AIM_3 + _AT + "「避難判断水位」に到達しました。今後、水位はさらに上昇する見込みです。" + _HEED_3,
    ),
    "danger_forecast": Situation(
        3,
        "今後、氾濫危険水位に到達する見込み",
        _AIM_3 + _AT + "{when}頃に、「氾濫危険水位」に到達する見込みで、今後、" + _MAY_BE_4 + _RISK + _HEED_3,
    ),
    "evacuation_then_danger": Situation(
        3,
        "避難判断水位に到達し、今後、氾濫危険水位に到達する見込み",
        _AIM_3 + _AT + "「避難判断水位」に到達しました。今後、「氾濫危険水位」に到達する見込みで、" + _MAY_BE_4 + _RISK + _HEED_3,
    ),
    "danger_continues": Situation(
        4,
        "当分の間、氾濫危険水位付近の水位が続く見込み",
        _AIM_4 + _AT + "当分の間、「氾濫危険水位」付近の水位が続く見込みです。" + _RISK + _HEED_4,
    ),
    "rapid_rise": Situation(
        4,
        "急激な水位の上昇により、氾濫のおそれあり",
        _AIM_4 + _AT + "急激な水位の上昇により、今後、「氾濫発生水位」に到達する見込みです。" + _RISK + TAKE_COVER,
    ),
    "danger_reached": Situation(
        4,
        "氾濫危険水位に到達し、氾濫のおそれあり",
        _AIM_4 + _AT + "「氾濫危険水位」に到達しました。" + _RISK + TAKE_COVER,
    ),
    "overflow_feared": Situation(
        5,
        "氾濫しているおそれ",
        "災害が発生しているおそれがあります。" + _AT + "「氾濫発生水位」に到達しました。" + TAKE_COVER,
    ),
    "flood_water": Situation(
        5, "{cause}氾濫が続く", "災害が発生しています。{river}では、{place}付近より氾濫しています。" + _HEED_4
    ),
    "overflow_continues": Situation(
        5, "{cause}氾濫が発生中", "災害が発生しています。{river}では、{place}付近より氾濫しています。" + _HEED_4
    ),
    "overflow": Situation(
        5,
        "{cause}氾濫が発生",
        "災害が発生しています。{river}では、{place}付近において{cause}氾濫が発生しました。" + TAKE_COVER,
    ),
}  # fmt: skip


def suggest(station: Station, before: Station | None, horizon: timedelta) -> str:
    """The station's situation, or "" where there is nothing to announce.

    Where a reading or a forecast is missing, the suggestion errs upwards.
    """
    was = (before.level or 0) if before else 0
    if station.present is None:
        return {
            2: "advisory_continues",
            3: "evacuation_continues",
            4: "danger_continues",
            5: "overflow_feared",
        }.get(was, "")
    now = gauge.band(station, station.present)
    was_band = gauge.band(before, before.present) if before else 0
    soon = [value for time, value in station.forecasts if time - station.times[0] <= horizon]
    peak = max((gauge.band(station, value) for value in soon), default=0)
    rising = not soon or max(soon) > station.present
    if now == 5:
        return "overflow_feared"
    if now == 4:
        return "danger_continues" if was >= 4 and was_band >= 4 else "danger_reached"
    if peak == 5:
        return "rapid_rise"
    if peak == 4:
        return "evacuation_then_danger" if now == 3 else "danger_forecast"
    if now == 3:
        if was >= 4:
            return "below_danger"
        if was == 3 and was_band >= 3:
            return "evacuation_continues"
        return "evacuation_rising" if rising else "evacuation_not_rising"
    if now == 2:
        if was >= 3:
            return "below_evacuation" if was_band >= 3 else "advisory_continues"
        return "advisory_reached" if was < 2 and rising else "advisory_continues"
    if peak >= 2 and was:
        return "advisory_continues"
    return "lifted" if was else ""


def leading(situations: Sequence[str]) -> str:
    """The situation that gives the headline: the table lists them from least to most urgent."""
    return max(filter(None, situations), key=list(SITUATIONS).index, default="")


def wording(
    template: str, station: Station, area_name: str, place: str = "", cause: str = ""
) -> str:
    danger = [time for time, value in station.forecasts if gauge.band(station, value) >= 4]
    towns = "、".join(town.name for town in station.municipalities)
    if station.quantity == "discharge":
        template = template.replace("水位", "流量")
    return template.format(
        river=station.rivers[0] if station.rivers else area_name,
        station=station.full_name + (f"（{station.location}）" if station.location else ""),
        towns=towns and f"{towns}では",
        when=f"{danger[0].day}日{danger[0].hour}時" if danger else "",
        place=place,
        cause=cause and f"{cause}による",
    )
