"""Writes the parts of the manual that have another source. usage: python -m tests.docs [--check]"""

import os
import sys

from builder.problems import language
from tests.docs.pages import DOCS, SNIPPET, TRANSLATIONS, read

MARK = "<!-- The rest of this page is written by `python run.py docs`. -->"


def with_reference(page, reference):
    return f"{read(page).partition(MARK)[0]}{MARK}\n\n{reference}\n"


def with_snippets_of(english, japanese):
    """A console's snippet stays as it is, since Hayami answers its reader in Japanese."""
    originals = list(SNIPPET.finditer(read(english)))
    if len(originals) != len(SNIPPET.findall(read(japanese))):
        sys.exit(f"{japanese} needs {len(originals)} snippets, as {english} has.")

    def in_place_of(snippet):
        original = originals.pop(0)
        return snippet[0] if original["info"] == "console" else original[0]

    return SNIPPET.sub(in_place_of, read(japanese))


def main():
    os.environ[language.VARIABLE] = "en"  # a command's help is worded as it is imported
    from tests.docs import commands, keys

    references = {
        DOCS / "reference/commands.md": commands.reference(),
        DOCS / "reference/keys.md": keys.reference(),
    }
    wanted = {page: with_reference(page, text) for page, text in references.items()}
    wanted |= {page: with_snippets_of(english, page) for page, english in TRANSLATIONS.items()}
    for page, text in wanted.items():
        if text == read(page):
            continue
        if "--check" in sys.argv:
            sys.exit(f"{page.name} is out of date. Run: python run.py docs")
        page.write_bytes(text.encode())
        print(f"Wrote {page.name}")


if __name__ == "__main__":
    main()
