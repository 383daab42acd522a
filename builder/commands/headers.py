"""`hayami headers`."""

from pathlib import Path

import click

from builder.commands import options
from builder.commands.options import say
from builder.hosting import server_files
from builder.problems import ContentError, UsageError
from builder.problems.language import Text
from builder.sources.files import read_file
from builder.sources.folder import FileRole, read_bytes, role

_SERVICES = {"headers": server_files.headers_file, "netlify": server_files.netlify}
_PLACES = {
    "apache": Text(
        "Put this on the server as .htaccess, beside the site's index.html. It needs mod_headers and AllowOverride FileInfo.",
        "サーバー上の、サイトの index.html と同じ場所に .htaccess という名前で置きます。mod_headers と AllowOverride FileInfo が必要です。",
    ),
    "nginx": Text(
        "Include this in the server block, in place of any location for the same path, and reload nginx.",
        "server ブロックの中で include し、nginx を再読み込みします。同じパスの location があれば、これに置き換えます。",
    ),
    "iis": Text(
        "Put this on the server as web.config, beside the site's index.html. Install URL Rewrite first, or every page fails.",
        "サーバー上の、サイトの index.html と同じ場所に web.config という名前で置きます。先に URL Rewrite を入れないと、全ページがエラーになります。",
    ),
    "headers": Text(
        "Save this as site/_headers, after the first build.",
        "最初の build のあとで、site/_headers という名前で保存します。",
    ),
    "netlify": Text(
        "Save this as netlify.toml, beside the content folder.",
        "content フォルダーと同じ場所に、netlify.toml という名前で保存します。",
    ),
}


def _base(content: Path) -> str:
    path = next((p for p in sorted(content.glob("*")) if role(p.name) == FileRole.SETTINGS), None)
    if not path:
        raise UsageError(
            f"{content} has no site.yaml, which gives the site's address.\nRun this in the site's folder, or give --content.",
            f"{content} に、サイトのアドレスを書いた site.yaml がありません。\nサイトのフォルダーで実行するか、--content を指定してください。",
        )
    parsed = read_file(path.name, read_bytes(path))
    if not parsed.sourced:
        raise ContentError(list(parsed.problems))
    return server_files.base_path(parsed.sourced.value)


def _save(path: Path, data: bytes) -> None:
    if path.exists() and path.read_bytes() != data:
        raise UsageError(
            f"{path} exists, and may hold settings of your own.\nMove it away, or name another file.",
            f"{path} はすでにあり、独自の設定が入っているかもしれません。\n別の場所へ移すか、別のファイル名を指定してください。",
        )
    path.write_bytes(data)
    click.echo(say(f"Wrote {path}.", f"{path} に書きました。"), err=True)


@click.command(
    "headers",
    help=say(
        "Print the settings that a host needs to serve the site.",
        "サイトの配信に必要な、サーバーの設定を表示します。",
    ),
)
@click.argument("host", type=click.Choice(list(_PLACES)))
@options.content
@click.option(
    "--to",
    type=click.Path(dir_okay=False, path_type=Path),
    help=say(
        "Write this file instead. Windows PowerShell's > would write UTF-16.",
        "表示せず、このファイルに書きます。Windows PowerShell の > では UTF-16 になります。",
    ),
)
def command(host: str, content: Path, to: Path | None) -> None:
    if host in server_files.SERVERS:
        base = _base(content)
        text = server_files.SERVERS[host](base)
        click.echo(
            say(
                f"For a site served at {base} (from base_url).",
                f"{base} で公開するサイト用です（base_url による）。",
            ),
            err=True,
        )
    else:
        text = _SERVICES[host]()
    if to:
        _save(to, text.encode())
    else:
        click.echo(text.encode(), nl=False)
    click.echo(_PLACES[host], err=True)
