import subprocess
import sys
import zipfile

from tests.office import ROOT


def test_a_wheel_works_in_any_folder(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path],
        cwd=ROOT,
        check=True,
        capture_output=True,
    )
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "installed")
    run = f"import sys; sys.path.insert(0, {str(tmp_path / 'installed')!r}); import builder.__main__ as m; assert 'installed' in m.__file__; m.main()"
    for folder, words in (
        (tmp_path, ["init", "事務所"]),
        (tmp_path / "事務所", ["build", "--no-browser"]),
    ):
        subprocess.run(
            [sys.executable, "-c", run, *words], cwd=folder, check=True, capture_output=True
        )
    assert (tmp_path / "事務所/netlify.toml").exists()
    assert (tmp_path / "事務所/site/pages/levels/index.html").exists()
