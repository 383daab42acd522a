"""Reads an area's register and editions: from the content folder, or from a site's register.json."""

import json

from builder.model.origin import Origin, Sourced
from builder.model.places import Edition
from builder.model.plain import plain
from builder.problems import ContentError, Problem, limits
from builder.problems.language import Text
from builder.register.comparing import PublishedRegister
from builder.register.lines import RegisterEvent, RegisterLine, read_line, whole_lines
from builder.sources.published import DAMAGE

_DAMAGED = Text(
    "This line of the register is damaged, so Hayami cannot tell what was published.\n"
    "Restore the file from a backup. Or move it away, and the next build takes it back from the site's folder.",
    "発表台帳のこの行が壊れていて、何を公開したかが分かりません。\n"
    "バックアップから戻すか、ファイルを別の場所へ移してください。次のビルドで、サイトのフォルダーから復元します。",
)
_EDITION_HEADING = """\
# 発表した時点の河川の設定です。この版で発表した記録は、ここから基準水位や市区町村を取ります。
# Hayami が書きます。書き換えると、発表済みの記録が変わります。改定は rivers のファイルで行います。
"""


def read_register(
    name: str, area: str, data: bytes
) -> tuple[Sourced[list[RegisterLine]], list[Problem]]:
    lines, problems = [], []
    for number, text in enumerate(whole_lines(data).splitlines(), 1):
        try:
            if text.strip():
                lines.append(read_line(json.loads(text), area))
        except DAMAGE:
            problems.append(Problem(name, number, _DAMAGED))
    return Sourced(lines, Origin(name, {})), problems


def edition_text(edition: Edition) -> bytes:
    from builder.sources.yaml_text import yaml_text  # slow to import, and rivers seldom change

    return (_EDITION_HEADING + yaml_text(Edition, plain(edition))).encode()


def read_published_register(data: bytes, area: str) -> PublishedRegister:
    """Raises one of `DAMAGE`. JSON is YAML, so an edition meets every check that its file would."""
    from builder.sources.yaml_files import read_shape

    keys = json.loads(data)
    lines = [read_line(line, area) for line in keys["lines"][: limits.RECORDS]]
    editions = {}
    for name in dict.fromkeys(
        line.edition for line in lines if line.event is not RegisterEvent.REMOVAL
    ):
        if name in keys["editions"]:
            text = json.dumps(keys["editions"][name], ensure_ascii=False)
            try:
                editions[name] = read_shape(Edition, "", text).value
            except ContentError as failure:
                raise ValueError(name) from failure
    if any(
        {edition.area, edition.river.code if edition.river else area} != {area}
        for edition in editions.values()
    ):
        raise ValueError(area)
    return PublishedRegister(lines, editions)
