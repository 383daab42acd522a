"""What staff are told of a key or a value that does not fit the model."""

import difflib
from collections.abc import Collection

from builder.problems import Fault, InvalidError, KeyPath, ProblemCode, error, last_key, quoted
from builder.problems.language import Text

CANNOT_BE_PRIVATE = error(
    ("public",),
    "A record that states a level cannot be private: the site would show the level before it.\nDelete the line “public: false”.",
    "警戒レベル相当を伝える発表は、非公開にできません。サイトが前のレベルのままになるためです。\n「public: false」の行を消してください。",
    "警戒レベル相当を伝える発表は、非公開にできません。サイトが前のレベルのままになるためです。",
)


def not_keys_and_values() -> InvalidError:
    return InvalidError(
        "The file does not hold keys and values.\nWrite a line such as “name: value” for each.",
        "「キー: 値」の形になっていません。\n1行ずつ「キー: 値」と書いてください（コロンの後に空白）。",
    )


def missing(key_path: KeyPath) -> Fault:
    key = key_path[-1]
    text = Text(
        f"{key} is missing.\nAdd “{key}:” with its value.",
        f"{key} がありません。\n「{key}:」と値を書いてください。",
    )
    return Fault(key_path, text, code=ProblemCode.MISSING, form_wording="入力してください。")


def unknown_key(key_path: KeyPath, known: Collection[str]) -> Fault:
    key = str(key_path[-1])
    if close := difflib.get_close_matches(key.lower(), list(known), 1):
        fix = Text(f"Did you mean {close[0]}?", f"{close[0]} の誤りではありませんか。")
    else:
        fix = Text(f"Use one of: {', '.join(known)}.", f"使えるキー: {', '.join(known)}")
    text = Text(
        f"{quoted(key)} is not a key here.\n{fix.en}",
        f"{quoted(key)} というキーはありません。\n{fix.ja}",
    )
    return Fault(key_path, text, code=ProblemCode.UNKNOWN_KEY)


def too_many_items(key_path: KeyPath, most: int) -> Fault:
    cause = InvalidError(
        f"The list is over the limit of {most} items.\nShorten it.",
        f"項目の数が上限（{most}）を超えています。\n減らしてください。",
    )
    return bad_value(key_path, cause)


def not_a_list(key_path: KeyPath) -> Fault:
    cause = InvalidError(
        "A list belongs here.\nWrite [a, b], or begin each item with “- ”.",
        "ここにはリストを書きます。\n[a, b] と書くか、各項目を「- 」で始めてください。",
    )
    return bad_value(key_path, cause)


def not_a_mapping(key_path: KeyPath) -> Fault:
    cause = InvalidError(
        "Keys and values belong here.\nWrite “key: value” lines, indented.",
        "ここにはキーと値を書きます。\n字下げして「キー: 値」の行を書いてください。",
    )
    return bad_value(key_path, cause)


def bad_value(key_path: KeyPath, cause: InvalidError) -> Fault:
    """A terminal is told the key first. A form needs no key, since it marks the field."""
    key, text = quoted(last_key(key_path))[1:-1], cause.text
    named = Text(f"{key}: {text.en}", f"{key}: {text.ja}") if key else text
    return Fault(
        key_path, named, code=ProblemCode.BAD_VALUE, form_wording=cause.form_wording or text.ja
    )
