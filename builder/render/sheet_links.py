"""The four links of JMA's sheet, which a site shows unless it gives links of its own."""

from collections.abc import Sequence
from functools import lru_cache

from builder.model.atlas import UNITS_A_DEGREE, Coordinates, parse_position
from builder.model.places import Link
from builder.rules.bulletin.table import Column


def default_links(columns: Sequence[Column]) -> tuple[Link, ...]:
    """The maps open at the gravest station whose position is known."""
    placed = [column for column in columns if column.station.position]
    gravest_first = sorted(placed, key=lambda column: column.level or 0, reverse=True)
    points = (parse_position(column.station.position) for column in gravest_first)
    return _links_at(next(filter(None, points), None))


@lru_cache(maxsize=64)
def _links_at(point: Coordinates | None) -> tuple[Link, ...]:
    rain = "https://www.jma.go.jp/bosai/kaikotan/"
    inundation = "https://suiboumap.gsi.go.jp/"
    if point:
        east, north = (units / UNITS_A_DEGREE for units in point)
        rain += f"#zoom:8/lat:{north}/lon:{east}/colordepth:normal/elements:slmcs&slmcs_fcst&rasrf"
        inundation += f"ShinsuiMap/Map/?x={east}&y={north}&z=13"
    return (
        Link(
            purpose="雨の情報を知りたい方はこちら",
            title="今後の雨（解析雨量・降水短時間予報）",
            url=rain,
        ),
        Link(
            purpose="洪水予報文、川の水位を確認したい方はこちら",
            title="川の防災情報",
            url="https://www.river.go.jp/",
        ),
        Link(
            purpose="河川の氾濫危険度を知りたい方はこちら",
            title="水害リスクライン",
            url="https://frl.river.go.jp/",
        ),
        Link(
            purpose="氾濫の影響が想定される区域を知りたい方はこちら",
            title="浸水ナビ",
            url=inundation,
        ),
    )
