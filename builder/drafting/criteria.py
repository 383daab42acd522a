"""The level and standard wording that the issuing criteria suggest. For drafts only."""

from collections.abc import Sequence
from datetime import timedelta
from decimal import Decimal
from typing import NamedTuple

from builder.model.arrival import TAKE_COVER
from builder.model.flood import Station
from builder.rules.bulletin import gauge


class StationSituation(NamedTuple):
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
_RISING = "今後、水位はさらに上昇する見込み"
_SITE = "　氾濫発生箇所：{river}{place}"
_FLOODING = "災害が発生しています。{river}では、{place}付近より氾濫しています。" + _HEED_4
# From least to most urgent.
SITUATIONS = {
    "never_reached": StationSituation(0, "氾濫注意水位に到達しない見込み", _AT + "「氾濫注意水位」に到達しない見込みとなりました。"),
    "lifted": StationSituation(0, "氾濫注意水位を下回る", _AT + "「氾濫注意水位」を下回りました。"),
    "advisory_continues": StationSituation(2, "当分の間、氾濫注意水位付近の水位が続く見込み", _AT + "当分の間、「氾濫注意水位」付近の水位が続く見込みです。引き続き、" + _HEED_2),
    "below_evacuation": StationSituation(2, "避難判断水位を下回る", _AT + "「避難判断水位」を下回りました。引き続き、" + _HEED_2),
    "evacuation_not_rising": StationSituation(2, "避難判断水位に到達したが、今後、水位は上昇しない見込み", _AT + "「避難判断水位」に到達しましたが、今後、水位は上昇しない見込みです。引き続き、" + _HEED_2),
    "advisory_forecast": StationSituation(2, "今後、氾濫注意水位を超える見込み", _AT + "今後、「氾濫注意水位」を超える見込みです。" + _HEED_2),
    "advisory_reached": StationSituation(2, "氾濫注意水位に到達し、" + _RISING, _AT + f"「氾濫注意水位」に到達し、{_RISING}です。" + _HEED_2),
    "evacuation_continues": StationSituation(3, "当分の間、避難判断水位付近の水位が続く見込み", _AIM_3 + _AT + "当分の間、「避難判断水位」付近の水位が続く見込みです。引き続き、" + _HEED_3),
    "below_danger": StationSituation(3, "氾濫危険水位を下回る", "高齢者等避難の発令の目安に引下げます。" + _AT + "「氾濫危険水位」を下回りました。引き続き、" + _HEED_4),
    "evacuation_unmeasured": StationSituation(3, _RISING, _AIM_3 + _AT + f"{_RISING}です。" + _HEED_3),
    "evacuation_rising": StationSituation(3, "避難判断水位に到達し、" + _RISING, _AIM_3 + _AT + f"「避難判断水位」に到達しました。{_RISING}です。" + _HEED_3),
    "danger_forecast": StationSituation(3, "今後、氾濫危険水位に到達する見込み", _AIM_3 + _AT + "{when}頃に、「氾濫危険水位」に到達する見込みで、今後、" + _MAY_BE_4 + _RISK + _HEED_3),
    "evacuation_then_danger": StationSituation(3, "避難判断水位に到達し、今後、氾濫危険水位に到達する見込み", _AIM_3 + _AT + "「避難判断水位」に到達しました。今後、「氾濫危険水位」に到達する見込みで、" + _MAY_BE_4 + _RISK + _HEED_3),
    "danger_continues": StationSituation(4, "当分の間、氾濫危険水位付近の水位が続く見込み", _AIM_4 + _AT + "当分の間、「氾濫危険水位」付近の水位が続く見込みです。" + _RISK + _HEED_4),
    "danger_rising": StationSituation(4, _RISING + "で、氾濫のおそれあり", _AIM_4 + _AT + f"{_RISING}です。" + _RISK + TAKE_COVER),
    "rapid_rise": StationSituation(4, "急激な水位の上昇により、氾濫のおそれあり", _AIM_4 + _AT + "急激な水位の上昇により、今後、「氾濫発生水位」に到達する見込みです。" + _RISK + TAKE_COVER),
    "danger_reached": StationSituation(4, "氾濫危険水位に到達し、氾濫のおそれあり", _AIM_4 + _AT + "「氾濫危険水位」に到達しました。" + _RISK + TAKE_COVER),
    "danger_then_overflow": StationSituation(4, "氾濫危険水位に到達し、今後、氾濫発生水位に到達する見込み", _AIM_4 + _AT + "「氾濫危険水位」に到達しており、今後、「氾濫発生水位」に到達する見込みです。" + _RISK + TAKE_COVER),
    "overflow_feared": StationSituation(
        5,
        "氾濫しているおそれ　氾濫のおそれがある区間：{river}{section}",
        "災害が発生しているおそれがあります。" + _AT + "「氾濫発生水位」に到達しました。{river}では既に氾濫が発生している可能性があり、{towns}浸水しているおそれがあります。" + TAKE_COVER,
    ),
    "flood_water": StationSituation(5, "{cause}氾濫が続く" + _SITE, _FLOODING),
    "overflow_continues": StationSituation(5, "{cause}氾濫が発生中" + _SITE, _FLOODING),
    "overflow": StationSituation(5, "{cause}氾濫が発生" + _SITE, "災害が発生しています。{river}では、{place}付近において{cause}氾濫が発生しました。" + TAKE_COVER),
}  # fmt: skip
RAIN_PASSED_HEADLINE = "{region}の大雨は峠を越えたが、河川の増水、氾濫はこれから"


class Course(NamedTuple):
    """What the earlier bulletins of this flood said of a station."""

    level: int = 0
    reading: Decimal | None = None  # the last
    reached: int = 0  # the highest band of any of its readings


class Outlook(NamedTuple):
    band: int | None  # of the reading; None where there is none
    peak: int  # the highest band that is forecast within the horizon
    rising: bool | None  # None where nothing tells


def outlook(station: Station, course: Course, horizon: timedelta) -> Outlook:
    soon = [value for time, value in station.forecasts if time - station.times[0] <= horizon]
    ahead = soon or [value for _, value in station.forecasts[:1]]
    # Reading against highest forecast. If one is missing, the previous bulletin's reading is used.
    start = course.reading if station.present is None or not ahead else station.present
    after = ahead or [value for value in (station.present,) if value is not None]
    values = [value for value in (start, *after) if value is not None]
    rising = max(values[1:]) > values[0] if len(values) > 1 else None
    band = None if station.present is None else gauge.band(station, station.present)
    return Outlook(band, max((gauge.band(station, value) for value in soon), default=0), rising)


def suggest(seen: Outlook, course: Course) -> str:
    """The station's situation, or "" where there is nothing to announce. It errs upwards."""
    band, peak, was = seen.band, seen.peak, course.level
    if band is None:
        return _unmeasured(seen, was)
    rising = seen.rising is not False
    if band == 5:
        return "overflow_feared"
    if band == 4:
        if peak == 5:
            return "danger_then_overflow"
        if was < 4 or course.reached < 4:
            return "danger_reached"
        return "danger_rising" if rising else "danger_continues"
    if peak == 5:
        return "rapid_rise"
    if peak == 4:
        return "evacuation_then_danger" if band == 3 else "danger_forecast"
    if band == 3:
        if rising:
            return "evacuation_rising"
        if was >= 4 and course.reached >= 4:
            return "below_danger"
        return (
            "evacuation_continues"
            if was >= 4 or min(was, course.reached) >= 3
            else "evacuation_not_rising"
        )
    if band == 2:
        if rising:
            return "advisory_reached"
        return "below_evacuation" if min(was, course.reached) >= 3 else "advisory_continues"
    if not was:
        return ""
    return "advisory_forecast" if peak >= 2 else all_clear(course)


def all_clear(course: Course) -> str:
    """The situation of a station whose level is lifted."""
    return "lifted" if course.reached >= 2 else "never_reached"


def _unmeasured(seen: Outlook, was: int) -> str:
    """Without a reading the level is never lowered, and the forecasts may still raise it."""
    if was == 5:
        return "overflow_feared"
    if seen.peak == 5:
        return "rapid_rise"
    if was == 4:
        return "danger_rising" if seen.rising else "danger_continues"
    if seen.peak == 4:
        return "danger_forecast"
    if seen.rising and 3 in (was, seen.peak):
        return "evacuation_unmeasured"
    if was == 3:
        return "evacuation_continues"
    if seen.peak >= 2 and (seen.rising or not was):
        return "advisory_forecast"
    return "advisory_continues" if was else ""


def reason(station: Station, seen: Outlook, horizon: timedelta) -> str:
    """Why the suggestion is what it is, for the person who must judge it."""
    names = {mark.band: mark.name for mark in station.marks}
    words = "現況は欠測です（前回のレベルより下げません）。"
    if seen.band is not None:
        band_words = (
            f"{names[seen.band]}以上"
            if seen.band >= 2
            else f"{station.threshold_name('advisory')}未満"
        )
        words = f"現況 {station.present}{station.unit} は{band_words}です。"
    if seen.peak > max(seen.band or 0, 1):
        return (
            f"{words}{horizon // timedelta(hours=1)}時間以内に{names[seen.peak]}に達する予測です。"
        )
    if seen.rising is None:
        return f"{words}上昇するかは分かりません。"
    return f"{words}上昇します。" if seen.rising else f"{words}上昇しません。"


def leading(situations: Sequence[str]) -> str:
    """The situation that gives the headline."""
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
        towns=f"{towns}では" if towns else "",
        when=f"{danger[0].day}日{danger[0].hour}時" if danger else "",
        section=f"{station.full_name}受け持ち区間",
        place=place,
        cause=f"{cause}による" if cause else "",
    )
