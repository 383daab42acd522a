"""Takes an office through its first flood. Playwright's driver crashes under Wine, so no browser is used."""

import contextlib
import json
import re
import sys
import tempfile
import traceback
from pathlib import Path

import yaml
from lxml import etree

from tests.office import AREA, ROOT
from tests.windows.wine import Wine, windows_path

IWAKUNI = "35208"
STATIONS = f"""\
予報区域コード,予報区域名,観測所名,よみ,氾濫注意水位,避難判断水位,氾濫危険水位,市町村名,市町村コード
{AREA},青川,髙橋,たかはし,2.00,3.00,4.00,岩国市,{IWAKUNI}
"""
# As a PDF reader does, Python's open lets others read the file but neither replace nor remove it.
BOARD = """
import contextlib, pathlib, re, urllib.request
from builder.desk import app, desk, server
from builder.pipeline.build import Options
opened = desk.Desk(Options(pathlib.Path("content"), pathlib.Path("site")))
with contextlib.closing(server.Server(app.create_app(opened), 0)) as running:
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    page = direct.open(running.address + "real/").read().decode()
print(re.findall(".{3}5", page))
"""
# Wine has no shares, so the line for a UNC folder is tried on an ordinary one.
IN_FOLDER = """
import os, subprocess, sys
from builder.system.shell import IN_UNC_FOLDER
variables = {"HAYAMI_FOLDER": sys.argv[1], "HAYAMI_COMMAND": 'echo %WORD%> "a b.txt" & exit 7', "WORD": "sent"}
print(subprocess.run(IN_UNC_FOLDER, env=os.environ | variables).returncode)
"""
# Wine lacks a function that NumPy needs, and some libraries import that wherever they find it.
PYTEST_WITHOUT_NUMPY = """
import sys
class NoNumPy:
    def find_spec(self, name, *_):
        if name == "numpy":
            raise ModuleNotFoundError(name=name)
sys.meta_path.insert(0, NoNumPy())
import pytest
sys.exit(pytest.main())
"""
HOLD = "import sys; file = open(sys.argv[1], 'rb'); print('held', flush=True); sys.stdin.read()"


class Desk:
    def __init__(self, wine, root):
        # In code page 932, 表 ends in the byte of a backslash.
        self.wine, self.root, self.folder = wine, root, root / "洪水 発表"
        self.content, self.site = self.folder / "content", self.folder / "site"
        self.host = root / "host"
        self.minute = 0

    def hayami(self, *words, statuses=(0,), cwd=None, typed=""):
        status, output = self.wine.python(
            "-m", "builder", *words, cwd=cwd or self.folder, typed=typed
        )
        assert status in statuses and "Traceback" not in output, f"status {status}\n{output}"
        return output

    def now(self):
        self.minute += 1
        return "--now", f"2026-07-10 01:{self.minute:02}"

    def issue(self, *words, typed="", add=""):
        output = self.hayami("new", "--area", "青川", *self.now(), *words, typed=typed)
        path = self.folder / re.search("下書き: (.*)", output)[1].replace("\\", "/")
        text = path.read_text("utf-8").replace("draft: true", "draft: false") + add
        path.write_text(text, "utf-8-sig", newline="\r\n")  # as an old Notepad saves it

    def build(self, *flags, **keys):
        return self.hayami("build", "--no-browser", *self.now(), *flags, **keys)

    def send_with(self, command):
        settings = {"publisher": "青川事務所", "publish_command": command}
        (self.content / "site.yaml").write_text(yaml.safe_dump(settings), "utf-8")

    def attach(self, text):
        (self.content / "浸水図.pdf").write_text(f"%PDF-1.4\n%{text}\n")

    @contextlib.contextmanager
    def holding(self, path):
        with self.wine.start("-c", HOLD, windows_path(path), cwd=self.root) as reader:
            assert reader.stdout.readline().strip() == b"held"
            removal = ("-c", "import os, sys; os.unlink(sys.argv[1])", windows_path(path))
            assert "PermissionError" in self.wine.python(*removal, cwd=self.root)[1]
            yield


def level(folder):
    towns = json.loads((folder / "status.json").read_bytes())["municipalities"]
    return {town["code"]: town["level"] for town in towns}[IWAKUNI]


def assert_arrived(desk):
    files = [p for p in desk.site.rglob("*") if p.is_file() and not p.name.startswith(".hayami")]
    copies = {path: desk.host / path.relative_to(desk.site) for path in files}
    wrong = [c for p, c in copies.items() if not c.exists() or c.read_bytes() != p.read_bytes()]
    assert files and not wrong, wrong


def python_is_for_windows_and_runs_this_checkout(desk):
    code = "import builder, locale, os; print(os.name, locale.getencoding(), builder.__file__)"
    found = desk.wine.python("-c", code, cwd=desk.root)
    assert found == (0, f"nt cp932 {windows_path(ROOT / 'builder/__init__.py')}\n"), found


def init(desk):
    assert "洪水 発表 を作りました" in desk.hayami("init", desk.folder.name, cwd=desk.root)
    assert "すでにサイトがあります" in desk.hayami("init", statuses=[2])


def import_stations(desk):
    (desk.folder / "観測所.csv").write_text(STATIONS, "cp932", newline="\r\n")
    assert "1区域のうち、1件を" in desk.hayami("import-stations", "観測所.csv")
    assert "髙橋" in (desk.content / f"rivers/{AREA}.yaml").read_text("utf-8")


def new_and_build(desk):
    desk.attach("first")
    desk.issue(
        typed="２．５０、２．６０\n", add="attachments: [{file: 浸水図.pdf, title: 浸水図}]\n"
    )
    output = desk.build()
    assert "レベル2  青川" in output, output
    assert (level(desk.site), desk.host.exists()) == (2, False)


def a_bad_record_changes_nothing(desk):
    before = (desk.site / "status.json").read_bytes()
    (bad := desk.content / "bulletins/誤り.yaml").write_text("type: 洪水🌊\n", "utf-8")
    try:
        output = desk.build(statuses=[1])
    finally:
        bad.unlink()
    assert re.search(r"誤り\.yaml:1: エラー", output), output
    assert (desk.site / "status.json").read_bytes() == before


def a_failed_sending_is_told(desk):
    desk.send_with("exit 5")
    output = desk.build("--publish", statuses=[1])
    assert "送れていません" in output, output


def a_command_in_a_share_keeps_its_folder_and_status(desk):
    _, output = desk.wine.python("-c", IN_FOLDER, windows_path(desk.folder), cwd=desk.root)
    assert output.split() == ["7"], output
    assert (desk.folder / "a b.txt").read_text().strip() == "sent"


def publish(desk):
    desk.send_with(rf'xcopy "%HAYAMI_SITE%" "{windows_path(desk.host)}" /E /I /Y /Q')
    desk.issue("--values", "髙橋=3.20,3.40")
    output = desk.build("--publish")
    assert "送信しました" in output, output
    assert level(desk.host) == 3
    assert_arrived(desk)


def publish_to_a_folder(desk):
    folder = desk.root / "公開 表"
    before = (desk.content / "site.yaml").read_bytes()
    settings = {"publisher": "青川事務所", "publish_folder": windows_path(folder)}
    (desk.content / "site.yaml").write_text(yaml.safe_dump(settings), "utf-8")
    try:
        assert "見つかりません" in desk.build("--publish", statuses=[1])
        folder.mkdir()
        assert "送信しました" in desk.build("--publish")
    finally:
        (desk.content / "site.yaml").write_bytes(before)
    assert level(folder) == 3


def an_open_pdf_that_is_to_be_replaced_holds_nothing_back(desk):
    (pdf,) = desk.site.rglob("*.pdf")
    whole = pdf.read_bytes()
    pdf.write_bytes(whole + b"%a reader's note\n")
    desk.issue("--values", "髙橋=4.20,4.40")
    with desk.holding(pdf):
        output = desk.build("--publish", statuses=[0, 3])
    assert (level(desk.site), level(desk.host)) == (4, 4), output
    assert_arrived(desk)
    desk.build("--publish")
    assert pdf.read_bytes() == whole
    assert_arrived(desk)


def an_open_pdf_that_is_to_be_removed_holds_nothing_back(desk):
    (pdf,) = desk.site.rglob("*.pdf")
    desk.attach("second")  # its published name changes with it
    desk.issue("--values", "髙橋=5.20", "--overflow", "髙橋=岩国市")
    with desk.holding(pdf):
        output = desk.build("--publish", statuses=[0, 3])
    assert (level(desk.site), level(desk.host)) == (5, 5), output
    assert_arrived(desk)
    desk.build("--publish")
    assert not pdf.exists()


def service(desk):
    output = desk.hayami("service", "windows")
    (task,) = desk.folder.glob("hayami-*.xml")
    assert f'/XML "{windows_path(task)}"' in output, output
    arguments = etree.fromstring(task.read_bytes()).findtext(".//{*}Arguments")
    assert f'--content "{windows_path(desk.content)}"' in arguments, arguments


def the_desk_shows_its_board(desk):
    assert b"-m builder --lang ja desk" in (desk.folder / "発表デスク.bat").read_bytes()
    status, output = desk.wine.python("-c", BOARD, cwd=desk.folder)
    assert status == 0 and "レベル5" in output, output


def every_test_module_loads(desk):
    needs_numpy = "tests/imports/test_boundaries.py"
    flags = ("--collect-only", "-qq", "-p", "no:cacheprovider", "--ignore", needs_numpy)
    status, output = desk.wine.python("-c", PYTEST_WITHOUT_NUMPY, *flags, cwd=ROOT)
    assert status == 0, output


STEPS = (
    python_is_for_windows_and_runs_this_checkout,
    init,
    import_stations,
    new_and_build,
    a_bad_record_changes_nothing,
    a_failed_sending_is_told,
    a_command_in_a_share_keeps_its_folder_and_status,
    publish,
    publish_to_a_folder,
    an_open_pdf_that_is_to_be_replaced_holds_nothing_back,
    an_open_pdf_that_is_to_be_removed_holds_nothing_back,
    service,
    the_desk_shows_its_board,
    every_test_module_loads,
)


def main():
    failed = 0
    with tempfile.TemporaryDirectory() as root, contextlib.closing(Wine(Path(root))) as wine:
        desk = Desk(wine, Path(root).resolve())
        for step in STEPS:
            name = step.__name__.replace("_", " ")
            try:
                step(desk)
            except Exception:
                failed += 1
                print(f"FAILED  {name}\n{traceback.format_exc()}", flush=True)
            else:
                print(f"ok      {name}", flush=True)
    print(f"{len(STEPS) - failed} of {len(STEPS)} steps passed.")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
