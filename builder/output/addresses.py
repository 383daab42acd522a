"""The addresses at which only Hayami writes. A damaged ledger is recovered from the files there."""

import os
import re
from collections.abc import Iterator
from pathlib import Path

from builder.model.site import LANGUAGES

_AREA = r"[0-9a-z-]{1,32}"
_STAMP = r"\d{8}-\d{4}"
_RECORD = rf"(bulletins|notices|drills)/{_AREA}/([a-z-]+-)?{_STAMP}-\d+(-[0-9a-f]{{6}})?"
# Anyone might add a script, a robots.txt or a page under pages/, so those are not here.
_ADDRESSES = (
    rf"{_RECORD}/(index\.html|source\.json|bulletin\.(json|xml|pdf)|notice\.(json|pdf))",
    rf"{_RECORD}/attachment-[0-9a-f]{{10}}\.(png|jpeg|gif|pdf)",
    rf"rivers/{_AREA}/(embed\.html|feed\.xml|latest\.json|records\.json|register\.json)",
    rf"rivers/{_AREA}/{_STAMP}/(index\.html|flood\.csv)",
    r"history/\d{4}\.(html|csv)",
    r"municipalities/\d{5}/((index|embed|share|sheet)\.html|badge\.svg|status\.json|feed\.xml)",
    rf"municipalities/\d{{5}}/(easy|{'|'.join(LANGUAGES)})\.html",
    r"prefectures/\d\d/(index\.html|latest\.json)",
    r"assets/neighbourhoods/\d{5}\.js",
    r"hayamihyo/(index\.html|hayamihyo\.pdf)",
    r"drills/index\.html",
    r"examples/(no-bulletin|level-[2-5](-in-doubt)?|lifted|unknown)/((index|embed)\.html|badge\.svg|status\.json|feed\.xml)",
)
_ADDRESS = re.compile("|".join(_ADDRESSES))
_RIVER_PAGE = re.compile(rf"rivers/{_AREA}/index\.html")
_FOLDERS = (
    "assets",
    "bulletins",
    "drills",
    "examples",
    "hayamihyo",
    "history",
    "municipalities",
    "notices",
    "prefectures",
    "rivers",
)


def files_at_hayamis_addresses(root: Path) -> Iterator[str]:
    for top in _FOLDERS:
        if (root / top).is_symlink():
            continue
        for folder, _, names in os.walk(root / top):
            prefix = Path(folder).relative_to(root).as_posix()
            for name in names:
                path = f"{prefix}/{name}"
                # An area's code can be any word, so rivers/photos/index.html proves nothing alone.
                is_river_page = _RIVER_PAGE.fullmatch(path) and "feed.xml" in names
                if is_river_page or _ADDRESS.fullmatch(path):
                    yield path
