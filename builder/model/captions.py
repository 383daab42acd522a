"""The Japanese caption of each key: for the desk's forms, comments in drafts and editors' hints."""

from typing import Any, get_args, get_type_hints

from builder.model.fields import Typed
from builder.model.places import DUTY_THRESHOLDS, THRESHOLDS
from builder.model.reports import Box

# A shape's own caption for a key comes before the general one.
_CAPTIONS = {
    "action": "区分",
    "alt": "画像の説明（代替テキスト）",
    "amount": "雨量（ミリ）",
    "announcement": "発表（空欄なら段階の定型文）",
    "area": "区域のコード",
    "arrival": "想定到達時刻",
    "arrival_label": "到達までの時間（例：1時間後）",
    "attachments": "添付資料",
    "base_url": "公開するアドレス（例：https://flood.example.jp/）",
    "basins": "流域平均雨量",
    "carried": "この区域の発表を、すべてこのサイトに載せる",
    "cause": "原因（越水、堤防決壊など）",
    "code": "コード",
    "contact": "問い合わせ先",
    "corrects": "訂正する発表の番号",
    "crossed": "基準水位を下回った日時",
    "damage": "被害状況",
    "deepest": "浸水最深時刻",
    "deepest_label": "最深までの時間",
    "depth_below": "浸水深（m未満）",
    "depth_from": "浸水深（m以上）",
    "districts": "地区",
    "draft": "発表したら false に変えます。true の間は公開されません",
    "end": "終わり",
    "event": "到達した水位",
    "file": "ファイル",
    "flood_water": "氾濫水の予報",
    "flooding": "氾濫",
    "forecast": "見込みの雨量",
    "form": "様式",
    "former_names": "以前の名前（「、」で区切ります）",
    "headline": "見出し",
    "high_tide": "満潮の日時",
    "hour_before": "1時間前の水位（m）",
    "hourly": "時間雨量（mm）",
    "instructions": "指示（定型文の番号か、自由文）",
    "issued": "発表日時",
    "issuers": "発表者",
    "level": "警戒レベル相当",
    "location": "所在地",
    "municipalities": "市区町村",
    "name": "名前",
    "next_report": "次回報告の日時（「調査中」があれば必要）",
    "notice": "注意事項",
    "observed": "観測日時",
    "offices": "発表する機関",
    "other_stations": "そのほかの観測所（水防警報・水位到達情報だけ）",
    "outlook": "水位の見込み",
    "outlook_of": "見込みの基準",
    "overflows": "氾濫発生箇所と、浸水が想定される地区",
    "periods": "期間",
    "place": "氾濫した場所",
    "places": "浸水想定箇所",
    "port": "港の名前",
    "prefecture": "都道府県",
    "pressure": "中心気圧（hPa）",
    "public": "公開サイトに載せる（載せないものは、記録と印刷だけに使います）",
    "publisher": "掲載する機関の名前",
    "rain": "雨量実況",
    "rain_stations": "雨量観測所",
    "rainfall": "雨量",
    "reading": "よみ",
    "remarks": "特記",
    "retired": "この区域を廃止する（発表済みの記録は残ります）",
    "role": "担当",
    "sample": "練習用のサイトにする（すべてに「見本」と入ります）",
    "second_name": "発表のたびに、確認者の名前も求める",
    "serial": "番号（第○号）",
    "site": "氾濫発生箇所",
    "situation": "現況の補足",
    "special": "臨時の洪水予報",
    "stage": "段階",
    "start": "始め",
    "station": "観測所名",
    "stations": "観測所",
    "status": "運用",
    "step_minutes": "予測の間隔（分）",
    "text": "主文",
    "texts": "主文（複数の観測所について）",
    "thresholds": "基準水位",
    "tide_level": "満潮の潮位（T.P. m）",
    "title": "題名",
    "total": "累加雨量（mm）",
    "trend": "水位の傾向",
    "typhoon": "台風の番号",
    "values": "現況、続けて予測",
    "water_level": "水位（m）",
    "wind": "最大風速（m/s）",
    **{f"Thresholds.{key}": stem for key, stem, _ in (*THRESHOLDS, *DUTY_THRESHOLDS)},
    "Basin.name": "流域",
    "FloodWater.text": "説明",
    "Gauge.name": "観測所名",
    "Office.name": "機関の名前",
    "Rain.text": "雨の状況",
    "River.name": "区域の名前",
    "River.stations": "基準観測所（洪水予報の対象）",
    "Settings.title": "サイトの名前",
}
# The fields of the first screen that are no key of a record.
_FIELDS = {
    "note": "訂正する箇所",
    "rain_passed": "大雨特別警報の切替",
    "rain_since": "降り始めの日時",
    "rain_text": "雨の状況",
    "receded": "氾濫は収まった",
    "step": "予測の間隔",
    "values": "水位",
}
_HINTS = {
    "level": "2～5。解除・2未満は 0",
    "public": "載せるなら true",
    "special": "該当すれば true",
    "instructions": "例: [1, 2]",
}


def caption_of(key: str) -> str:
    """Without its hint; empty for what is not a key."""
    return _CAPTIONS.get(key, "").partition("（")[0]


def field_caption(name: str) -> str:
    return _FIELDS.get(name) or caption_of(name)


def typed_as(hint: Any) -> Typed | None:
    """How a key's values are read, wherever in its type that is said."""
    return (
        hint if isinstance(hint, Typed) else next(filter(None, map(typed_as, get_args(hint))), None)
    )


def labels(shape: type) -> dict[str, str]:
    found = {}
    for key, hint in get_type_hints(shape, include_extras=True).items():
        if boxes := [m for m in getattr(hint, "__metadata__", ()) if isinstance(m, Box)]:
            found[key] = boxes[0].label + (f"（{boxes[0].unit}）" if boxes[0].unit else "")
        elif caption := _CAPTIONS.get(f"{shape.__name__}.{key}", _CAPTIONS.get(key)):
            found[key] = caption
    return found


def captions(shape: type) -> dict[str, str]:
    """The labels, with what a form shows by its controls."""
    hints = get_type_hints(shape, include_extras=True)
    found = {}
    for key, label in labels(shape).items():
        typed = typed_as(hints[key])
        hint = "／".join(typed.choices.values()) if typed and typed.choices else _HINTS.get(key)
        found[key] = f"{label}：{hint}" if hint else label
    return found
