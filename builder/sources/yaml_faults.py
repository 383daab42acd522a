"""What staff are told of a file whose YAML cannot be read."""

from builder.problems import InvalidError, KeyPath, limits, quoted


def not_yaml(cause: str, line: int) -> InvalidError:
    return InvalidError(
        f"This is not valid YAML: {cause}.\n"
        'Indent with spaces, close every bracket and quote, and put text that begins with { [ or * in "quotes".',
        "YAML の書き方に誤りがあります。\n"
        '字下げは空白でそろえ、括弧と引用符を閉じ、{ [ * で始まる文章は "…" で囲んでください。',
        line,
    )


def second_document(line: int) -> InvalidError:
    return InvalidError(
        "A second document begins here.\nKeep one record in each file.",
        "ここから2つ目の文書が始まっています。\n1つのファイルには1件だけ書いてください。",
        line,
    )


def tagged(line: int) -> InvalidError:
    return InvalidError(
        'A value begins with the tag mark "!".\nPut the text in "quotes".',
        '値が「!」で始まっています。\n文章は "…" で囲んでください。',
        line,
    )


def control_character(line: int) -> InvalidError:
    return InvalidError(
        "A backslash here makes a control character.\nWrite / in a path, or use 'single quotes'.",
        "ここの \\ が制御文字になっています。\nパスには / を使うか、'…' で囲んでください。",
        line,
    )


def unknown_alias(anchor: str, line: int) -> InvalidError:
    return InvalidError(
        f'{quoted("*" + anchor)} refers to nothing.\nPut text that begins with * in "quotes".',
        f'{quoted("*" + anchor)} の参照先がありません。\n* で始まる文章は "…" で囲んでください。',
        line,
    )


def key_is_no_word(line: int) -> InvalidError:
    return InvalidError(
        'A key must be a word.\nPut text that begins with { or [ in "quotes".',
        'キーが単語になっていません。\n{ や [ で始まる文章は "…" で囲んでください。',
        line,
    )


def repeated_key(key_path: KeyPath, first_line: int, line: int) -> InvalidError:
    return InvalidError(
        f"{quoted(key_path[-1])} is given twice, first on line {first_line}.\nKeep one.",
        f"{quoted(key_path[-1])} が2回あります（最初は{first_line}行目）。\n1つにしてください。",
        line,
        key_path,
    )


def one_number_or_two(key_path: KeyPath, typed: str, line: int) -> InvalidError:
    return InvalidError(
        f"{typed} could be one number or two.\nLeave out thousands separators, and put a space after each comma.",
        f"{typed} は1つの数とも2つの数とも読めます。\n桁区切りは使わず、値の間のカンマの後に空白を入れてください。",
        line,
        key_path,
    )


def nested_too_deeply(line: int) -> InvalidError:
    return _over_the_limit(limits.NESTING, "levels of nesting", "入れ子の深さ", line)


def too_many_aliases(line: int) -> InvalidError:
    return _over_the_limit(limits.ALIASES, "aliases", "エイリアスの数", line)


def too_many_values(line: int) -> InvalidError:
    return _over_the_limit(limits.VALUES, "values", "値の数", line)


def _over_the_limit(most: int, en: str, ja: str, line: int) -> InvalidError:
    return InvalidError(
        f"The file is over the limit of {most:,} {en}.\nMake the file shorter or simpler.",
        f"{ja}が上限（{most:,}）を超えています。\n単純な形に書き直してください。",
        line,
    )
