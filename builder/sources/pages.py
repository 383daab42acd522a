"""Explanatory pages in Markdown."""

import re
from pathlib import PurePosixPath

from builder.model.notation import parse_code
from builder.model.site import Page
from builder.problems import InvalidError
from builder.sources import file_faults


def read_page(file: str, text: str) -> Page:
    match = re.match(r"\s*#[ 　]+(.+)", text)
    if not match:
        raise file_faults.page_without_title()
    try:
        name = parse_code(PurePosixPath(file).stem.replace("_", "-"))
    except InvalidError:
        raise file_faults.page_name_is_no_address() from None
    return Page(name=name, title=match[1].strip(), body=text[match.end() :])
