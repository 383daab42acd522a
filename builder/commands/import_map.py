"""`hayami import-map`."""

from pathlib import Path

import click

from builder.commands import options
from builder.commands.options import say
from builder.pipeline.content_reader import ContentReader
from builder.sources.folder import ATLAS


@click.command(
    "import-map",
    help=say(
        "Take the maps' boundaries from GeoJSON or TopoJSON.",
        "地図に使う境界を、GeoJSON か TopoJSON から読み込みます。",
    ),
)
@click.argument(
    "files", nargs=-1, required=True, type=click.Path(exists=True, dir_okay=False, path_type=Path)
)
@options.content
@click.option(
    "--credit",
    default="",
    help=say(
        "Shown under each map. A web address in it becomes a link.",
        "地図の下に載せる出典。URL はリンクになります。",
    ),
)
def command(files: tuple[Path, ...], content: Path, credit: str) -> None:
    from builder.imports.boundaries import import_map  # Shapely is slow to import

    read = ContentReader(content).read(options.clock())
    atlas = import_map(read, files, credit)
    click.echo(
        say(
            f"{len(atlas.towns)} municipalities and {len(atlas.rivers)} river(s) written to {content / ATLAS}.",
            f"{len(atlas.towns)}市区町村と{len(atlas.rivers)}河川を {content / ATLAS} に書きました。",
        )
    )
    click.echo(say(f"Credit: {atlas.full_credit}", f"出典: {atlas.full_credit}"))
    drawn = {*atlas.towns, *atlas.cities}
    if absent := "、".join(s.town.name for s in read.present.towns if s.town.code not in drawn):
        click.echo(say(f"Not in the files: {absent}", f"ファイルにない市区町村: {absent}"))
