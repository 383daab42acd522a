"""The headers that netlify.toml gives each address."""

import re
import tomllib

from tests.office import ROOT

NETLIFY = tomllib.loads((ROOT / "netlify.toml").read_text("utf-8"))


def headers_for(path):
    found = {}
    for rule in NETLIFY["headers"]:
        if re.fullmatch(
            re.sub(r":\w+", "[^/]+", re.escape(rule["for"]).replace(r"\*", ".*")), path
        ):
            assert not found.keys() & rule["values"].keys()  # hosts differ on which would win
            found |= rule["values"]
    return found
