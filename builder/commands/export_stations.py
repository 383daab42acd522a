"""`hayami export-stations`."""

from pathlib import Path

import click

from builder.commands import options
from builder.commands.options import say
from builder.imports.river_files import carried_rivers
from builder.imports.station_workbook import FILE_NAME, station_workbook
from builder.problems import UsageError
from builder.sources.folder import require_folder
from builder.system.files import create_file


@click.command(
    "export-stations",
    help=say(
        f"Save the stations as an Excel workbook, to fill in and import again. FILE is {FILE_NAME} by default.",
        f"観測所の一覧を Excel のブックに保存します。入力して、もう一度読み込めます。FILE を省くと {FILE_NAME} です。",
    ),
)
@click.argument("file", default=FILE_NAME, type=click.Path(dir_okay=False, path_type=Path))
@options.content
def command(file: Path, content: Path) -> None:
    require_folder(content)
    if file.suffix.lower() != ".xlsx":
        raise _not_a_workbook(file)
    workbook = station_workbook(carried_rivers(content))
    try:
        create_file(file, workbook.data)
    except FileExistsError:
        raise _exists(file) from None
    if workbook.note:
        click.echo(workbook.note, err=True)
    click.echo(
        say(
            f"{workbook.stations} station(s) saved in {file}.\nFill in the yellow cells, then give the file to hayami import-stations --overwrite.",
            f"{workbook.stations}か所の観測所を {file} に保存しました。\n黄色の欄に入力してから、hayami import-stations --overwrite にこのファイル名を付けて実行してください。",
        )
    )


def _not_a_workbook(file: Path) -> UsageError:
    return UsageError(
        f"{file} does not end in .xlsx. In a CSV file, Excel would round the codes.\nGive a name such as stations.xlsx.",
        f"{file} は .xlsx ではありません。CSV では、Excel がコードを丸めてしまいます。\n{FILE_NAME} のような名前にしてください。",
    )


def _exists(file: Path) -> UsageError:
    return UsageError(
        f"{file} is there already, and may hold someone's typing.\nGive another name, or delete it.",
        f"{file} はすでにあります。入力途中かもしれないため、上書きしません。\n別の名前を指定するか、そのファイルを消してください。",
    )
