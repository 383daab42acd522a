"""Times `fetch --watch` against a feed on loopback. It needs a POSIX shell."""

import contextlib
import subprocess
import threading
import time

from benchmark.sites import HAYAMI
from tests.agency import eventually, running_agency

# Notes the time of each send that has every page in ./wanted, and how many of their PDFs it has.
_SEND = """now=$(date +%s.%N); pdfs=0
for folder in $(cat wanted); do
  [ -e "site/$folder/index.html" ] || exit 0
  [ -e "site/$folder/bulletin.pdf" ] && pdfs=$((pdfs + 1))
done
echo $now $pdfs >> sends
"""


@contextlib.contextmanager
def feed_for(site):
    """Call it before the first build, since a change of settings renders every page again."""
    (site.folder / "send.sh").write_text(_SEND)
    with running_agency() as agency:
        agency.announce()
        feeds = f"{{feed: '{agency.url}/extra.xml', long_feed: '{agency.url}/extra_l.xml'}}"
        with open(site.content / "site.yaml", "a", encoding="utf-8") as settings:
            settings.write(f"fetch: {feeds}\npublish_command: sh send.sh\n")
        yield agency


@contextlib.contextmanager
def watching(site, agency):
    """Gives a function that announces telegrams, and waits until the site has all their PDFs.

    That gives the seconds from the first download to the start of a send with every page, and the
    number of PDFs in that send.
    """
    sends, wanted, downloads = site.folder / "sends", site.folder / "wanted", []
    wanted.write_text("none")
    agency.headers = lambda path: downloads.extend([time.time()] * ("VXKO" in path)) or {}

    def arrive(count):
        made = [site.next_bulletin(nth) for nth in range(count)]
        files = {f"/{name.replace('/', '_VXKO_')}": data for _, name, data in made}
        wanted.write_text(" ".join(folder for folder, _, _ in made))
        sends.write_text("")
        downloads.clear()
        agency.files |= files
        agency.announce(*(agency.url + path for path in files))
        eventually(lambda: f" {count}\n" in sends.read_text())
        started, pdfs = sends.read_text().split()[:2]
        return float(started) - downloads[0], int(pdfs)

    command = [*HAYAMI, "fetch", "--watch", "--interval", "1"]
    with subprocess.Popen(
        command, cwd=site.folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    ) as watcher:
        try:
            next(line for line in watcher.stdout if b"Ctrl+C" in line)
            threading.Thread(target=watcher.stdout.read, daemon=True).start()
            yield arrive
        finally:
            watcher.terminate()
