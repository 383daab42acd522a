"""One Chromium, which draws the charts and prints the PDFs."""

from importlib.util import find_spec
from pathlib import Path

_package = find_spec("plotly")  # found, not imported: only its script is needed
assert _package and _package.origin
PLOTLY = Path(_package.origin).parent / "package_data" / "plotly.min.js"
