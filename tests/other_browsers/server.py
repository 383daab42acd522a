"""A host as a phone meets it, at the time of the tests' floods."""

import time
from datetime import datetime

from tests.office import SOON
from tests.web_server import WithHeaders

SERVER_TIME = datetime.fromisoformat(SOON)
SCRIPT_DELAY = 0.5  # seconds


class Handler(WithHeaders):
    def do_GET(self):  # noqa: N802
        # As on a phone, a page is drawn before its script arrives.
        if self.path.endswith("/site.js"):
            time.sleep(SCRIPT_DELAY)
        super().do_GET()

    def date_time_string(self, timestamp=None):
        # By today's date every level would be overdue, and so in doubt whatever the heartbeat says.
        return super().date_time_string(timestamp or SERVER_TIME.timestamp())
