"""Where a municipality's pages send a reader for what Hayami does not have."""

from typing import NamedTuple

from builder.model.directory import has_wards
from builder.model.places import Municipality

# No public body has a page of each municipality's orders. This one relays them from Lアラート.
_ORDERS = "https://crisis.yahoo.co.jp/evacuation/"
_HAZARD_MAPS = "https://disaportal.gsi.go.jp/"


class TownLinks(NamedTuple):
    orders: str
    hazard_map: str


def town_links(town: Municipality) -> TownLinks:
    return TownLinks(town.evacuation_url or _orders(town), town.hazard_map_url or _HAZARD_MAPS)


def _orders(town: Municipality) -> str:
    """Orders are listed by ward, so a city that has wards gets its prefecture's list."""
    prefecture = f"{_ORDERS}{town.code[:2]}/"
    return prefecture if has_wards(town.code, town.name) else f"{prefecture}{town.code}/"
