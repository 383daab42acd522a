import io
import sys
import threading

from builder.watch import journal
from tests.office import snapshot


def test_printing_never_waits_for_the_console_and_the_log_rotates(tmp_path, monkeypatch):
    class Frozen(io.StringIO):
        def write(self, _text):
            thawed.wait()

    thawed = threading.Event()
    monkeypatch.setattr(sys, "stdout", Frozen())
    monkeypatch.setattr(journal, "LOG_BYTES", 10_000)
    with journal.journalled(tmp_path):
        for number in range(3000):
            print(f"発表 {number}")
        thawed.set()
    assert len(snapshot(tmp_path)) == 6
    assert (tmp_path / "watch.log").read_text("utf-8").endswith("発表 2999\n")
