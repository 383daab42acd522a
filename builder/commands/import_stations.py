"""`hayami import-stations`."""

import re
import sys
import unicodedata
from pathlib import Path

import click

from builder.commands import options
from builder.commands.messages import tell
from builder.commands.options import say
from builder.imports.river_files import RiverFiles
from builder.model.municipal_codes import PREFECTURES
from builder.model.notation import narrow
from builder.model.places import River
from builder.model.site import Fetch, Settings
from builder.problems import ContentError, UsageError, quoted
from builder.rules.bulletin import coverage
from builder.sources.files import read_file
from builder.sources.folder import FileRole, read_bytes, role, walk


@click.command(
    "import-stations",
    help=say(
        "Write river files from JMA's tables or an office's station list. SOURCES are files or folders.",
        "気象庁の表や事務所の観測所一覧から、河川のファイルを作ります。SOURCES はファイルかフォルダーです。",
    ),
)
@click.argument("sources", nargs=-1, required=True, type=click.Path(exists=True, path_type=Path))
@options.content
@click.option(
    "--area",
    "areas",
    multiple=True,
    help=say("An area's code or name.", "予報区域のコードか名前。"),
)
@click.option(
    "--prefecture",
    "prefectures",
    multiple=True,
    help=say("A prefecture's name or code.", "都道府県の名前かコード。"),
)
@click.option(
    "--carry",
    multiple=True,
    metavar="AREA",
    help=say(
        "An area whose bulletins this site will get; or all.",
        "このサイトに発表を載せる区域。すべてなら all。",
    ),
)
@click.option(
    "--overwrite",
    is_flag=True,
    help=say("Change edited files too.", "編集済みのファイルも書き換えます。"),
)
def command(
    sources: tuple[Path, ...],
    content: Path,
    areas: tuple[str, ...],
    prefectures: tuple[str, ...],
    carry: tuple[str, ...],
    overwrite: bool,
) -> None:
    files = RiverFiles(content, sources)
    importer, fetch = files.importer, _fetch_settings(content)
    chosen = _chosen(importer.rivers, areas, prefectures)
    named = (*areas, *(area for area in carry if area != "all"))
    carried = _chosen(importer.rivers, named, ()) if named else []
    chosen += [code for code in carried if code not in chosen]
    if "all" in carry:
        carried = chosen
    others = files.other_rivers(chosen, fetch)
    problems = files.checked([*chosen, *others])
    # JMA's tables, or a whole prefecture, include rivers that the office may never publish.
    decided = {*carried, *(code for code in files.existing if not files.is_excerpt(code))}
    brought = [
        code
        for code in chosen
        if code not in decided and (prefectures or code not in importer.in_office_lists)
    ]
    undecided = [
        importer.rivers[c] for c in brought if not fetch or (fetch.areas and c not in fetch.areas)
    ]
    left_out = _not_carried(undecided, asking=not carry and _attended())
    problems += files.write_excerpts(others.values(), overwrite)
    written, conflicts = files.write(chosen, carried, left_out, overwrite)
    tell([*problems, *conflicts])
    click.echo(
        say(
            f"{len(chosen)} area(s): {written} written to {content / 'rivers'}, {len(chosen) - written} left as they were.",
            f"{len(chosen)}区域のうち、{written}件を {content / 'rivers'} に書き、{len(chosen) - written}件はそのままです。",
        )
    )
    if left_out:
        listed = "、".join(list(left_out.values())[:10])
        if len(left_out) > 10:
            listed += "…"
        click.echo(
            say(
                f"Not carried on this site: {listed}. Their municipalities' pages will point to the official forecast.\n"
                "If you will type or fetch their bulletins, run this again with --carry AREA, or --carry all.",
                f"掲載対象外にしました: {listed}。その市区町村では、公式の洪水予報へ案内します。\n"
                "入力か自動取得をする区域は、--carry 区域名（すべてなら --carry all）を付けて、もう一度実行してください。",
            )
        )
    if uncarried := [river for river in others.values() if not river.carried]:
        _tell_of_other_rivers(uncarried, fetch)


def _tell_of_other_rivers(rivers: list[River], fetch: Fetch | None) -> None:
    click.echo(
        say(
            "These municipalities also lie on rivers that are not carried, so their pages will point to the official forecast:",
            "次の川も同じ市区町村に関わりますが、掲載対象外です。その市区町村では、公式の洪水予報へ案内します。",
        )
    )
    for river in rivers:
        towns = coverage.united(*(gauge.municipalities for gauge in river.stations))
        click.echo(f"  {river.code}  {river.name}（{'、'.join(town.name for town in towns)}）")
    click.echo(
        say(
            f"To carry one, run this again with its code, as in --area {rivers[0].code}.",
            f"掲載する川は、--area {rivers[0].code} のようにコードを指定して、もう一度実行してください。",
        )
    )
    if fetch and fetch.areas:
        click.echo(
            say(
                "Add it to fetch.areas in site.yaml too, or its bulletins will not be fetched.",
                "site.yaml の fetch.areas にも書き足してください。書かないと、その川の発表は取得されません。",
            )
        )


def _attended() -> bool:
    return sys.stdin.isatty()


def _not_carried(rivers: list[River], asking: bool) -> dict[str, str]:
    """Names by code. With nobody to ask, none is carried, so no town is wrongly shown as calm."""
    if not (rivers and asking):
        return {river.code: river.name for river in rivers}
    for number, river in enumerate(rivers, 1):
        click.echo(
            f"{number:3}  {river.name}（{'・'.join(office.name for office in river.offices)}）"
        )

    def numbers(typed: str) -> set[int]:
        words = re.findall(r"[^\s,、]+", unicodedata.normalize("NFKC", typed))
        if words == ["all"]:
            return set(range(1, len(rivers) + 1))
        return {click.IntRange(0, len(rivers)).convert(word, None, None) for word in words}

    question = say(
        "For which of these areas will you enter every bulletin? (numbers, all, or 0 for none)",
        "すべての発表をこのサイトに入力する区域は？（番号、すべてなら all、なければ 0）",
    )
    ours = click.prompt(question, value_proc=numbers)
    return {river.code: river.name for number, river in enumerate(rivers, 1) if number not in ours}


def _fetch_settings(content: Path) -> Fetch | None:
    for name, _ in walk(content, []) if content.is_dir() else ():
        if role(name) == FileRole.SETTINGS:
            parsed = read_file(name, read_bytes(content / name))
            if not parsed.sourced:
                raise ContentError(parsed.problems)
            settings: Settings = parsed.sourced.value
            return settings.fetch
    return None


def _chosen(
    rivers: dict[str, River], areas: tuple[str, ...], prefectures: tuple[str, ...]
) -> list[str]:
    """Every area, unless some are named. A prefecture selects each river that can flood it."""
    chosen = [] if areas or prefectures else list(rivers)
    for typed in (*areas, *prefectures):
        word = narrow(typed)
        if typed in areas:
            found = [code for code, river in rivers.items() if word in (code, narrow(river.name))]
        else:
            codes = [c for c, name in PREFECTURES.items() if word.zfill(2) in (c, name, name[:-1])]
            found = [
                code
                for code, river in rivers.items()
                if any(
                    town.code[:2] in codes
                    for gauge in river.stations
                    for town in gauge.municipalities
                )
            ]
        if not found:
            near = (
                "、".join(f"{r.name} ({r.code})" for r in rivers.values() if word in narrow(r.name))
                or "-"
            )
            raise UsageError(
                f"The tables have nothing for {quoted(typed)}.\nGive the full name or the code. Similar: {near}",
                f"{quoted(typed)} は表にありません。\n正式な名前かコードを指定してください。似た名前: {near}",
            )
        chosen += found
    return list(dict.fromkeys(chosen))
