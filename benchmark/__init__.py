"""Times Hayami beside its yardsticks, in one run. docs/performance.md has the figures.

The archive has real municipalities on an invented map, and nine telegrams to one YAML record. A
tenth of its areas are in force, and overdue. Its own charts and PDFs are blanks. The archive of 200
has 34 areas, and its floor (the bare loop) is the same script over all of it.

A command's time includes its start-up. The browser is Chromium's headless shell, and a download is
timed under `fetch --watch`. Hugo and Pelican have a minimal theme.
"""
