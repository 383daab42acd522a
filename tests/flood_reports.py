"""Ways to read a flood's report and the CSV files."""

import csv
import io

from tests.office import AREA, flood, station, words

FIRST = f"rivers/{AREA}/20260710-0110"


def upper(serial, level, *values, **keys):
    return flood(serial, level, station("上橋", level, *values), **keys)


def report(office, folder=FIRST):
    return office.page(f"{folder}/index.html")


def facts(page):
    (listed,) = page.find_class("facts")
    return {words(term): words(term.getnext()) for term in listed.iter("dt")}


def stays(page):
    """By municipalities, the digit of each level with its length and its spells."""
    return {
        words(section.find("h3")): [
            (row.find("th/span").get("class")[-1], words(row.find("td")))
            for row in section.iterfind("table/tbody/tr")
        ]
        for section in page.find_class("stays")
    }


def leads(page, index=0):
    rows = page.find_class("leads")[index].iterfind("tbody/tr")
    return {words(row[0]): [words(line) for line in row[1]] for row in rows}


def verdicts(page):
    return {threshold[:6]: lines[0] for threshold, lines in leads(page).items()}


def course(page):
    return [words(item[1]) for item in page.find_class("course")[0]]


def table(path):
    data = path.read_bytes()
    assert data.startswith(b"\xef\xbb\xbf")
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"), newline="")))
