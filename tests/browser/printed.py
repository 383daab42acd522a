"""Reads a PDF's text."""

from tests.office import SOON


def rebuild(office):
    assert office.spawn("build", "--no-browser", "--now", SOON).returncode == 0
