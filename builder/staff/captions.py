"""The Japanese caption of each key, for comments in drafts and for editors' hints."""

from typing import get_type_hints

from builder.model.reports import Box

_CAPTIONS = {
    "action": "発表／訂正／取消",
    "alt": "画像の代替テキスト",
    "announcement": "発表（空欄なら段階の定型文）",
    "area": "区域のコード",
    "attachments": "添付資料",
    "cause": "原因（越水、堤防決壊など）",
    "crossed": "基準水位を下回った日時",
    "damage": "被害状況",
    "draft": "発表したら false に変えます。true の間は公開されません",
    "event": "氾濫注意水位／避難判断水位／氾濫危険水位／氾濫発生／（各水位）解除",
    "flood_water": "氾濫水の予報",
    "flooding": "発生／切迫",
    "form": "様式",
    "headline": "見出し",
    "high_tide": "満潮の日時",
    "hour_before": "1時間前の水位（m）",
    "instructions": "定型文の番号か、自由文。例: [1, 2]",
    "issued": "発表日時",
    "issuers": "発表者",
    "level": "警戒レベル相当（2～5。解除・2未満は 0）",
    "next_report": "次回報告の日時（「調査中」があれば必要）",
    "notice": "注意事項",
    "observed": "観測日時",
    "overflows": "氾濫箇所と、浸水が想定される地区",
    "place": "氾濫した場所",
    "port": "港の名前",
    "prefecture": "都道府県",
    "pressure": "中心気圧（hPa）",
    "rain": "雨量実況",
    "rainfall": "雨量",
    "remarks": "特記",
    "serial": "第○号",
    "situation": "現況の補足",
    "special": "臨時の洪水予報なら true",
    "stage": "待機／準備／出動／指示／警戒／解除",
    "station": "観測所名",
    "status": "通常／訓練／試験",
    "step_minutes": "予測の間隔（分）",
    "text": "主文",
    "tide_level": "満潮の潮位（T.P. m）",
    "trend": "上昇／一定／下降",
    "typhoon": "台風の番号",
    "values": "現況、続けて予測",
    "water_level": "水位（m）",
    "wind": "最大風速（m/s）",
}


def captions(shape: type) -> dict[str, str]:
    found = {}
    for key, hint in get_type_hints(shape, include_extras=True).items():
        boxes = [m for m in getattr(hint, "__metadata__", ()) if isinstance(m, Box)]
        if boxes:
            found[key] = boxes[0].label + (f"（{boxes[0].unit}）" if boxes[0].unit else "")
        elif key in _CAPTIONS:
            found[key] = _CAPTIONS[key]
    return found
