import pytest

from builder.watch import feed as fetching
from tests.agency import running_agency
from tests.office import ROOT


@pytest.fixture
def agency(office, monkeypatch):
    """JMA's stand-in, for an office that follows 庄内川."""
    monkeypatch.setattr(fetching, "_PAUSES", (0, 0))
    with running_agency() as server:
        office.write("site.yaml", {"fetch": {"feed": f"{server.url}/extra.xml"}})
        office.write("rivers/a.yaml", (ROOT / "content/rivers/shonai.yaml").read_bytes())
        yield server
