"""JMA's feeds, as recorded in section 12 of ../shared/jma/FORMAT.md, and never kinder than that.

extra.xml is rewritten only when it gains an entry, and reaches back just ten minutes. extra_l.xml
is rewritten on the hour, and only on a change. regular.xml gains an entry every ten minutes.
"""

import bisect
from datetime import timedelta

import httpx

from tests.season.script import HOUR, MINUTE, WEEK, between

_REACH = {"/extra.xml": 10 * MINUTE, "/extra_l.xml": WEEK, "/regular.xml": -1}


class Agency:
    def __init__(self, clock, script):
        self.clock, self.script = clock, script
        self.telegrams = [record for record in script.issued if record.title]
        self.times = [telegram.at for telegram in self.telegrams]
        self.changes = sorted([*self.times, *script.other_entries])
        self.files = {f"/data/{t.file_name(script.start)}": t for t in self.telegrams}
        self.long_reads, self.download_seconds = 0, 0

    def __call__(self, request):
        now, path, during = self.clock.seconds, request.url.path, self.script.during
        if during("feed down", now):
            self.clock.sleep(20)
            raise httpx.ReadTimeout("no answer")
        if path not in self.files and path not in _REACH:
            return httpx.Response(404)
        if during("404" if path in self.files else "no pulse", now) and "extra" not in path:
            return httpx.Response(404)
        if path in self.files:
            if self.download_seconds:
                self.clock.sleep(self.download_seconds)
            body, headers = self.files[path].data, {}
        else:
            updated = self.updated(path, self.script.since("freeze", now) or int(now))
            if request.headers.get("If-None-Match") == str(updated):
                return httpx.Response(304)
            self.long_reads += path == "/extra_l.xml"
            body, headers = self.feed(path, updated), {"ETag": str(updated)}
        cut = during("cut", now)
        return httpx.Response(200, content=body[: len(body) // 2] if cut else body, headers=headers)

    def updated(self, path, now):
        if path == "/regular.xml":
            return now - (now - 200) % (10 * MINUTE)
        rewritten = now // HOUR * HOUR if path == "/extra_l.xml" else now
        return self.changes[bisect.bisect(self.changes, rewritten) - 1]

    def feed(self, path, updated):
        def time(seconds):
            moment = self.script.start + timedelta(seconds=seconds)
            return f"<updated>{moment.isoformat()}</updated>"

        reach = _REACH[path]
        entries = "".join(
            f"<entry><title>{t.title}</title>{time(t.at)}"
            f'<link href="/data/{t.file_name(self.script.start)}"/>'
            f"<content>【{t.river.name}レベル２氾濫注意報】</content></entry>"
            for t in reversed(self.telegrams[between(self.times, updated - reach, updated)])
        )
        return f"<feed>{time(updated)}{entries}</feed>".encode()
