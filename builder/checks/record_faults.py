"""What staff are told by the checks of any record."""

from decimal import Decimal

from builder.problems import Fault, KeyPath, ProblemCode, alarm, quoted, warning
from builder.problems.language import Text

NO_ISSUER = warning(
    (),
    "No issuer is named.\nAdd issuers to this record, or offices to the river's file.",
    "発表者の名前がありません。\nissuers を書くか、河川のファイルに offices を足してください。",
    "発表者の名前がありません。\n「設定」で、この区域の「発表する機関」を入力してください。",
)
SAMPLE_AS_REAL = alarm(
    ("notice",),
    "This is a sample, and would be published as a real bulletin.\nRemove it, or set sample: true in site.yaml.",
    "サンプルの電文が、本物の発表として公開されます。\nファイルを除くか、site.yaml に sample: true と書いてください。",
    "サンプルの電文が、本物の発表として公開されます。\n載せるのをやめるか、「設定」で練習用のサイトにしてください。",
)


def contradicts_itself(name: str, level: int | None) -> Fault:
    return alarm(
        ("level",),
        f"{name} contradicts itself: part of it gives level {level}. That level is shown, marked 最新か不明 (may be out of date).\nAsk the issuer, then add the next bulletin or a correction (訂正).",
        f"{name} の中にレベル{level}の記載があるため、レベル{level}（最新か不明）と表示します。\n発表者に確かめ、次の号か訂正を入れてください。",
    )


def overdue(name: str, level: int | None) -> Fault:
    return alarm(
        ("issued",),
        f"The next bulletin is overdue: nothing has followed {name} for 72 hours or more, so level {level} is still shown.\nAdd the later bulletins, or the all-clear.",
        f"{name} の後、72時間以上発表がなく、レベル{level}のままです。\nその後の発表か解除を入れてください。",
    )


def no_station_at(level: int | None) -> Fault:
    cause = f"区域のレベル{level}に当たる観測所がないため、全市区町村をそのレベルで表示します。"
    return alarm(
        ("level",),
        f"No station has the area's level {level}, so every municipality is shown at that level.\nCheck each station's level.",
        f"{cause}\n各観測所の level を確かめてください。",
        f"{cause}\n各観測所の「警戒レベル相当」を確かめてください。",
    )


def level_not_typed(index: int, station: str, area_level: int | None) -> Fault:
    fix = Text(
        "Add level to the station. Write 0 if it is below 2.",
        "観測所に level を書いてください（2未満は 0）。",
    )
    return _no_level(
        index, station, area_level, fix, "観測所の「警戒レベル相当」を選んでください。"
    )


def level_not_in_telegram(index: int, station: str, area_level: int | None) -> Fault:
    fix = Text(
        "Compare the telegram's stations with those in the river's file.",
        "電文の観測所と、河川のファイルの観測所を見比べてください。",
    )
    form_fix = "電文の観測所と、「設定」の観測所を見比べてください。"
    return _no_level(index, station, area_level, fix, form_fix)


def level_lost_in_revision(index: int, station: str, area_level: int | None) -> Fault:
    fix = Text(
        "If the station has been renamed, give it former_names in the river's file. Otherwise the next bulletin settles this.",
        "名前を変えた観測所なら、河川のファイルで former_names（以前の名前）を書いてください。そうでなければ、次の発表で解消します。",
    )
    form_fix = "名前を変えた観測所なら、「設定」で「以前の名前」を入力してください。そうでなければ、次の発表で解消します。"
    return _no_level(index, station, area_level, fix, form_fix)


def _no_level(index: int, station: str, area_level: int | None, fix: Text, form_fix: str) -> Fault:
    name = quoted(station)
    cause = f"{name} のレベルが書かれていないため「不明」とし、対象の市区町村は区域のレベル{area_level}で表示します。"
    return alarm(
        ("stations", index),
        f"{name} has no level, so it is shown as unknown, and its municipalities at the area's level {area_level}.\n{fix.en}",
        f"{cause}\n{fix.ja}",
        f"{cause}\n{form_fix}",
    )


def area_without_municipalities(level: int) -> Fault:
    cause = f"この区域の対象市区町村が分からないため、どの市区町村にもレベル{level}が付きません。"
    return alarm(
        ("level",),
        f"No municipality is known for this area, so none is shown at level {level}.\nList the stations and their municipalities in the river's file.",
        f"{cause}\n河川のファイルに、観測所と municipalities を書いてください。",
        f"{cause}\n「設定」で、観測所とその市区町村を入力してください。",
    )


def station_without_municipalities(station: str) -> Fault:
    name = quoted(station)
    cause = f"{name} の対象市区町村が分からないため、区域全体をそのレベルで表示します。"
    return alarm(
        (),
        f"No municipality is known for {name}, so the whole area is shown at that station's level.\nList its municipalities in the river's file.",
        f"{cause}\n河川のファイルに municipalities を書いてください。",
        f"{cause}\n「設定」で、この観測所の市区町村を入力してください。",
    )


def ten_times_off(key_path: KeyPath, station: str, value: Decimal) -> Fault:
    text = Text(
        f"{value} at {quoted(station)} looks ten times too large or too small.\nCheck its decimal point.",
        f"{quoted(station)} の {value} は桁が違うようです。\n小数点の位置を確かめてください。",
    )
    return Fault(key_path, text, warning=True, code=ProblemCode.TEN_TIMES_OFF)


def outdated_by_private_record(name: str) -> Fault:
    cause = f"{name} の訂正・取消・続報が非公開のため、サイトにはこの発表がそのまま出ます。"
    return warning(
        ("serial",),
        f"A private record corrects, withdraws or follows {name}, but the site shows it unchanged.\nMake both public, or both private.",
        f"{cause}\n両方を公開にするか、両方を非公開（public: false）にしてください。",
        f"{cause}\n両方を公開にするか、両方を非公開にしてください。",
    )
