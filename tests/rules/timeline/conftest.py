import pytest

from tests.office import SOON, flood, station


@pytest.fixture
def warned(office):
    office.river().issue(flood(1, 4, station("上橋", 4, "4.35"))).build(now=SOON)
    return office
