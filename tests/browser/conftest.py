import pytest

from builder.browser import sandbox


@pytest.fixture
def without_the_sandbox(monkeypatch):
    """A machine that refuses the sandbox would add a start to those that a test counts."""
    monkeypatch.setattr(sandbox, "_is_root", lambda: True)
