"""The files that a new site starts with."""

import json
import shlex
import sys
from pathlib import Path

from builder.drafting.schemas import SCHEMAS, schema_text
from builder.system.files import NOT_FOR_OTHERS, logs_folder
from builder.system.resources import SHIPPED

SETTINGS = """\
title: 洪水予報
publisher:  # 掲載する機関の名前
base_url:  # 公開するアドレス。例: https://flood.example.jp/
sample: false  # 練習用のサイトなら true。すべてに「見本」と入ります
publish_folder:  # Web サーバーが公開するフォルダーか、共有フォルダー
publish_command:  # フォルダーで送れないときのコマンド。Hayami の docs/ja/tasks/hosting.md に例があります
confirm: true  # 送った後、base_url に出ていることを確かめます
"""
_GLOSSARY = """\
# ふりがなの辞書です。1行に1語、「臥龍橋: がりょうばし」の形で書きます。
"""
_LAUNCHERS = {"発表デスク": "desk", "訓練デスク": "desk --drill"}


def scaffold(content: Path) -> list[str]:
    """Writes in and beside the content folder. Gives the files that were there, and are kept."""
    folder, content_name = content.absolute().parent, content.absolute().name
    editor = {
        "yaml.schemas": {f"./schemas/{n}.json": f"{content_name}/{f}" for n, f in SCHEMAS.items()}
    }
    pages = sorted((SHIPPED / "content/pages").glob("*.md"))
    starters = launchers(sys.platform, sys.executable) if content_name == "content" else {}
    files = {
        f"{content_name}/site.yaml": SETTINGS,
        f"{content_name}/readings.yaml": _GLOSSARY,
        f"{content_name}/rivers/.gitkeep": "",
        f"{content_name}/bulletins/.gitkeep": "",
        **{f"{content_name}/pages/{page.name}": page.read_text("utf-8") for page in pages},
        ".gitignore": "site/\nlogs/\nhayami-*.service\nhayami-*.xml\n*デスク.*\n.netlify/\n",
        ".vscode/settings.json": json.dumps(editor, indent=2) + "\n",
        **{f"schemas/{name}.json": schema_text(name) for name in SCHEMAS},
        "netlify.toml": (SHIPPED / "netlify.toml").read_text("utf-8"),
        **starters,
    }
    kept = [name for name in files if (folder / name).exists()]
    for private in (content, logs_folder(content)):
        private.mkdir(NOT_FOR_OTHERS, parents=True, exist_ok=True)
    for name in files.keys() - kept:
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(files[name].encode())
        if name in starters:
            path.chmod(0o755)
    return kept


def launchers(platform: str, python: str) -> dict[str, str]:
    """They name Python by its full path, because a double click has no PATH to rely on."""
    if platform == "win32":
        ending, script = ".bat", _batch_file
    else:
        ending, script = ".command" if platform == "darwin" else ".sh", _shell_script
    return {
        name + ending: script(python, f"-m builder --lang ja {words}")
        for name, words in _LAUNCHERS.items()
    }


def _batch_file(python: str, arguments: str) -> str:
    lines = (
        "@echo off",
        "setlocal",
        "chcp 65001 >nul",
        # pushd, unlike cd, also enters a network share. It holds a drive letter until popd.
        'pushd "%~dp0" || (pause & exit /b 1)',
        f'"{python.replace("%", "%%")}" {arguments}',
        "set status=%errorlevel%",
        "popd",
        "if not %status%==0 pause",
        "exit /b %status%",
    )
    return "".join(f"{line}\r\n" for line in lines)


def _shell_script(python: str, arguments: str) -> str:
    return f'#!/bin/sh\ncd "$(dirname "$0")" && exec {shlex.quote(python)} {arguments}\n'
