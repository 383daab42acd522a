"""What staff are told of boundaries that cannot be made into a map."""

from builder.problems import InvalidError, UsageError


def no_credit() -> UsageError:
    return UsageError(
        "The files do not say who published them.\nGive the credit with --credit.",
        "ファイルから出典が分かりません。\n出典を入力してください（コマンドでは --credit）。",
    )


def too_large() -> UsageError:
    return UsageError(
        "The map is too large even when simplified.\nThin out the river lines.",
        "簡略化しても、地図が大きすぎます。\n川の線を減らしてください。",
    )


def unreadable_coordinates() -> InvalidError:
    return InvalidError(
        "A shape's coordinates cannot be read.\nExport the file again.",
        "図形の座標を読めません。\nファイルを書き出し直してください。",
    )


def outside_japan() -> InvalidError:
    return InvalidError(
        "A shape lies outside Japan.\nExport it in longitude and latitude (JGD2011 or WGS 84).",
        "日本の外にある図形があります。\n経度・緯度（JGD2011 か WGS 84）で書き出してください。",
    )
