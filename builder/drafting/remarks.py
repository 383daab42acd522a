"""What staff are told about a draft as it is made."""

from collections.abc import Sequence

from builder.problems import UsageError
from builder.problems.language import Text
from builder.rules.timeline.summary import Entry

NO_BULLETIN_SUGGESTED = Text(
    "The criteria suggest no bulletin, so level and headline are left blank.",
    "発表基準に達していないため、レベルと見出しは空欄です。",
)
READINGS_NOT_PRINTED = Text(
    "The emergency version prints no readings. They have only suggested its level and headline.",
    "緊急版に水位は載りません。入れた水位は、レベルと見出しの案にだけ使いました。",
)


def nothing_to_amend() -> UsageError:
    return UsageError(
        "There is no such record to correct or withdraw.\nCheck --area, --of, --station and --drill.",
        "訂正・取消できる発表がありません。\n区域・種類・観測所と、訓練かどうかを確かめてください。",
    )


def copy_of(number: str) -> Text:
    return Text(
        f"This is a copy of {number}. Correct what was wrong in it.",
        f"{number}の写しです。誤っていた箇所を直してください。",
    )


def river_revised_since(number: str) -> Text:
    return Text(
        f"The river has been revised since {number}, and the correction takes it as it is now. Check the stations, and the municipalities in the text.",
        f"{number}の後に、川の設定が改定されています。訂正は、いまの設定で発表します。観測所と、文中の市区町村を確かめてください。",
    )


def file_is_gone(entry: Entry) -> Text:
    return Text(
        f"{entry.number} (level {entry.level}) is on the site, but its file is gone. Check the levels against the published page.",
        f"{entry.number}（レベル{entry.level}）は公開されていますが、ファイルがありません。その内容と見比べてください。",
    )


def level_unknown(station: str) -> Text:
    return Text(
        f"{station} has no reading or no thresholds. Check its level yourself.",
        f"{station} は現況か基準水位がありません。レベルを確かめてください。",
    )


def districts_kept(town: str, districts: Sequence[str]) -> Text:
    names = "、".join(districts)
    return Text(
        f"The last bulletin also named {names} in {town}, so that is kept. To take it out, edit the draft.",
        f"前回の発表にある{town}の「{names}」は、残しています。外すなら、文案で消してください。",
    )


def districts_widened(town: str) -> Text:
    return Text(
        f"The new overflow is given all the usual districts of {town}. Take out any that it does not threaten.",
        f"新しい氾濫発生箇所には、{town}の登録してある地区をすべて入れました。当たらない地区は、文案で消してください。",
    )
