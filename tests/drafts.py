"""Runs `hayami new`, and reads and issues its draft."""

import re
from pathlib import Path

import yaml


def new(office, *words, at="01:10", typed=None):
    output = office.run(
        "new", "--out", office.out, "--now", f"2026-07-10 {at}", *words, typed=typed
    ).output
    return Path(re.search("Draft: (.*)", output)[1])


def read_yaml(path):
    return yaml.load(path.read_text("utf-8"), yaml.BaseLoader)


def mark_issued(path):
    path.write_text(path.read_text("utf-8").replace("draft: true", "draft: false"), "utf-8")
    return read_yaml(path)
