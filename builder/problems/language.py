"""Messages for staff, each written in English and Japanese where it is raised."""

import locale
import os
from collections.abc import Iterable
from typing import NamedTuple

VARIABLE = "HAYAMI_LANG"


def japanese() -> bool:
    for name in (VARIABLE, "LC_ALL", "LC_MESSAGES", "LANG"):
        if value := os.environ.get(name):
            return value.lower().startswith("ja")
    # Windows sets none of those, and calls the locale Japanese_Japan.
    return (locale.setlocale(locale.LC_CTYPE) or "").lower().startswith("ja")


class Text(NamedTuple):
    """A message. Where it reports a fault, its second line is the fix."""

    en: str
    ja: str

    @property
    def cause(self) -> "Text":
        """Without the fix."""
        return Text(self.en.partition("\n")[0], self.ja.partition("\n")[0])

    def __str__(self) -> str:
        return self.ja if japanese() else self.en


def joined(texts: Iterable[Text]) -> Text:
    """One message, with each of these on lines of its own."""
    listed = list(texts)
    return Text("\n".join(text.en for text in listed), "\n".join(text.ja for text in listed))
