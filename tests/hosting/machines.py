"""Two offices' machines that send to one host."""

import json
import shutil
import sys

from tests.office import CITY, SOON, Office

# As the documented rsync line: it deletes what the site lacks, and leaves dotfiles out.
MIRROR = """
import os, pathlib, shutil, sys
site, host = pathlib.Path(os.environ["HAYAMI_SITE"]), pathlib.Path(sys.argv[1])
wanted = {p.relative_to(site) for p in site.rglob("*") if p.is_file() and p.name[0] != "."}
for name in wanted:
    (host / name).parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(site / name, part := host.parent / f"part-{os.getpid()}")
    part.replace(host / name)
for path in list(host.rglob("*")):
    if path.is_file() and path.relative_to(host) not in wanted:
        path.unlink()
with open(host.parent / "sends", "a") as log:
    print(site.parent.name, file=log)
"""


class Machines:
    def __init__(self, folder, serve):
        self.folder, self.host = folder, folder / "host"
        self.host.mkdir()
        self.url = serve(self.host)
        (folder / "mirror.py").write_text(MIRROR)
        self.first = self.office("first")
        self.configure(self.first.river())

    def office(self, name):
        return Office(self.folder / name)

    def configure(self, office, **keys):
        command = f'"{sys.executable}" ../mirror.py ../host'
        keys = {"base_url": self.url, "confirm": True, "publish_command": command} | keys
        office.write("site.yaml", {"publisher": "青川事務所"} | keys)
        return office

    def copy_of_first(self):
        second = self.office("second")
        shutil.copytree(self.first.folder, second.folder, dirs_exist_ok=True)
        second._numbers = iter(range(100, 200))
        return second

    def state(self, town=CITY):
        status = json.loads((self.host / f"municipalities/{town}/status.json").read_bytes())
        return status["level"], status["last_known_level"], *status["doubts"]

    def sends(self):
        path = self.folder / "sends"
        return path.read_text().split() if path.exists() else []


def publish(office, *flags, status=0):
    return office.build("--publish", *flags, status=status, now=SOON)
