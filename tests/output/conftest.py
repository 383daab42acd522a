import pytest

from tests.output.power import Power


@pytest.fixture
def power(monkeypatch):
    return Power(monkeypatch)
