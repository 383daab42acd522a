"""`hayami desk`."""

import contextlib
import os
import threading
import webbrowser
from contextlib import closing
from pathlib import Path

import click
from filelock import FileLock, Timeout

from builder.commands import options
from builder.commands.options import say
from builder.problems import UsageError, language

_PORT = 8001


@click.command(
    "desk",
    help=say(
        "Open the staff desk in a browser, on this machine only.",
        "発表デスクを、このパソコンのブラウザーで開きます。",
    ),
)
@options.content
@options.out
@options.no_browser
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    help=say(f"Default: {_PORT}, or any that is free.", f"省くと {_PORT} か、空いている番号。"),
)
@click.option("--drill", is_flag=True, help=say("Open it in drill mode.", "訓練モードで開きます。"))
@click.option(
    "--no-open", is_flag=True, help=say("Only print its address.", "アドレスの表示だけにします。")
)
def command(
    content: Path, out: Path, no_browser: bool, port: int | None, drill: bool, no_open: bool
) -> None:
    from builder.desk.app import create_app  # Flask is slow to import, and --help loads this module
    from builder.desk.desk import Desk
    from builder.desk.server import Server
    from builder.pipeline.build import Options

    def show(address: str) -> None:
        if drill:
            address += "drill/"
        click.echo(
            say(
                f"The desk is at {address} (keep the window that started it open; Ctrl+C there stops it).",
                f"デスクは {address} です。使う間は、最初に開いた黒い画面を閉じないでください（Ctrl+C で終了）。",
            )
        )
        if not no_open:
            threading.Thread(target=webbrowser.open, args=(address,)).start()

    with contextlib.ExitStack() as held:
        chosen = Options(content, out, charts=not no_browser, pdfs=not no_browser)
        desk = held.enter_context(closing(Desk(chosen)))
        note = desk.private / "address"
        try:
            held.enter_context(FileLock(desk.private / "lock", timeout=0))
        except Timeout:  # a second double click shows the desk that is open
            return show(note.read_text("utf-8")) if note.exists() else None
        app = create_app(desk)
        try:
            server = Server(app, _PORT if port is None else port)
        except UsageError:
            if port is not None:
                raise
            server = Server(app, 0)
        held.callback(server.close)
        note.write_text(server.address, "utf-8")
        show(server.address)
        os.environ[language.VARIABLE] = "ja"
        with contextlib.suppress(KeyboardInterrupt):
            while True:
                desk.clock.sleep(60)
    return None
