"""One Chromium, which draws the charts and prints the PDFs.

Charts are drawn to SVG here, because plotly.js is 1.5 MB gzipped: too much for a reader's phone.
Builds are byte-identical as long as the Chromium and the fonts are the same.
"""

from importlib.util import find_spec
from pathlib import Path

_package = find_spec("plotly")  # found, not imported: only its script is needed
assert _package and _package.origin
PLOTLY = Path(_package.origin).parent / "package_data" / "plotly.min.js"
