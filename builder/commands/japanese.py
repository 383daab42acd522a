"""Click's own messages in Japanese. It has no translations, and looks each up through these names."""

from click import core, decorators, exceptions, formatting, parser, termui, types

from builder.problems.language import japanese

_MESSAGES = {
    "Aborted!": "中止しました。",
    "Usage:": "使い方:",
    "Options": "オプション",
    "Commands": "コマンド",
    "Positional arguments": "引数",
    "default: {default}": "省略時: {default}",
    "required": "必須",
    "Show this message and exit.": "この説明を表示します。",
    "Show the version and exit.": "バージョンを表示します。",
    "Error: {message}": "エラー: {message}",
    "Error: invalid input": "エラー: y か n で答えてください",
    "Try '{command} {option}' for help.": "使い方は「{command} {option}」で表示できます。",
    "Missing command.": "コマンドを指定してください。",
    "Missing argument": "引数が足りません:",
    "Missing option": "オプションが足りません:",
    "No such option {name!r}.": "{name!r} というオプションはありません。",
    "No such command {name!r}.": "{name!r} というコマンドはありません。",
    "Did you mean {possibility}?": "{possibilities} の誤りではありませんか。",
    "Got unexpected extra argument ({args})": "余分な引数があります（{args}）",
    "Option {name!r} does not take a value.": "{name!r} に値は付けません。",
    "Option {name!r} requires an argument.": "{name!r} には値が必要です。",
    "Invalid value for {param_hint}: {message}": "{param_hint} の値が正しくありません: {message}",
    "Invalid value: {message}": "値が正しくありません: {message}",
    "Choose from:\n\t{choices}": "次から選んでください:\n\t{choices}",
    "{value!r} is not {choice}.": "{value!r} は選択肢（{choices}）にありません。",
    "{value} is not in the range {range}.": "{value} は範囲（{range}）の外です。",
    "{value!r} is not a valid {number_type}.": "{value!r} は数として読めません。",
    "{name} {filename!r} does not exist.": "{filename!r} がありません。",
    "{name} {filename!r} is a file.": "{filename!r} はファイルです。",
    "{name} {filename!r} is a directory.": "{filename!r} はフォルダーです。",
    "{name} {filename!r} is not readable.": "{filename!r} を読めません。",
}


def _one(message: str) -> str:
    return _MESSAGES.get(message, message) if japanese() else message


def _counted(singular: str, plural: str, count: int) -> str:
    if japanese() and singular in _MESSAGES:
        return _MESSAGES[singular]
    return singular if count == 1 else plural


def translate_click() -> None:
    for module in (core, decorators, exceptions, formatting, parser, termui, types):
        vars(module).update(
            {
                name: translator
                for name, translator in (("_", _one), ("ngettext", _counted))
                if hasattr(module, name)
            }
        )
