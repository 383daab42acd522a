"""Reads a municipality's level off each surface, from its words alone, as a reader would."""

import csv
import io
import re
from typing import NamedTuple

import feedparser
from lxml import etree, html

from builder.pipeline.content_reader import ContentReader
from builder.relay import wording as mail
from builder.render.wording import PHRASES
from tests.office import words


class Said(NamedTuple):
    level: int  # 0 where no level from 2 up is given
    unconfirmed: bool  # it says that the level is unknown, or may have changed
    partial: bool = False  # it says that another river is not carried, or not known


class Phrases(NamedTuple):
    """A pattern for each part of `Said`, for text without its spaces."""

    level: str
    unconfirmed: str
    partial: str


_JAPANESE = Phrases("レベル([2-5])(?!未満)", "不明|確認できません", "対象外|含まれていません")
# By the name of the page.
LANGUAGES = {
    "easy": Phrases("レベル([2-5])です", "わかりません|(前|まえ)の", "わからない川|のらない川"),
    "en": Phrases(
        r"Level([2-5])\w+\(", "Levelunknown|cannotbeconfirmed|mayhavechanged", "doesnotcarry"
    ),
    "zh-Hans": Phrases("等级([2-5])泛滥", "不明|无法确认|可能已经变化", "未收录"),
    "ko": Phrases("레벨([2-5])범람", "확인불가|확인할수없습니다|달라졌을수", "실리지않는"),
    "vi": Phrases("tràncấpđộ([2-5])", "Khôngrõ|Khôngthểxácnhận|đãthayđổi", "khôngđăngtin"),
    "pt": Phrases(
        r"(?i)nível([2-5])\(", "desconhecido|possívelconfirmar|podetermudado", "nãoacompanha"
    ),
}
_ON_AN_INDEX = {
    "easy": Phrases("レベル([2-5])", "わかりません|かわっているかも", "のらないかわ"),
    "en": Phrases("Level([2-5])", "Unknown|mayhavechanged", "notcarried"),
}


def said(text, phrases=_JAPANESE):
    """The first level that the text gives."""
    level, unconfirmed, partial = (re.search(pattern, text) for pattern in phrases)
    return Said(int(level[1]) if level else 0, bool(unconfirmed), bool(partial))


def on_pages(code, page_at):
    """`page_at` gives a path's page, as it was built or as a browser now shows it."""
    page, embed = (page_at(f"municipalities/{code}/{name}.html") for name in ("index", "embed"))
    found = {
        "page": said(words(page.find_class("status")[0].find("div"))),
        "embed": said(words(embed.find_class("status")[0].find("div"))),
        "table": _in_table(page_at("hayamihyo/index.html").get_element_by_id(f"m{code}")),
    }
    for level in page.find_class("town-level"):  # only where there is a list of districts
        found["district"] = said(words(level))
    for language, phrases in LANGUAGES.items():
        translated = page_at(f"municipalities/{code}/{language}.html")
        found[language] = said(words(translated.find_class("status")[0]), phrases)
    return found


def _in_table(row):
    cell = words(row.findall("td")[0])
    return said(f"レベル{cell}")


def faults_in_river_tables(town, page_at, stopped=False):
    """A river's table speaks of that river, so each row is held to what status.json has for it."""
    faults = {}
    for area in {cause["code"] for cause in town["areas"] if not cause["through"]}:
        causes = [cause for cause in town["areas"] if cause["code"] == area]
        doubts = sorted({doubt for cause in causes for doubt in cause["doubts"]})
        level = max(cause["last_known_level"] for cause in causes)
        truth = {"last_known_level": level, "doubts": doubts, "uncertain": bool(doubts)}
        page = page_at(f"rivers/{area}/embed.html")
        assert "この川だけの表です" in words(page)
        (row,) = page.xpath(f"//tr[@data-municipality='{town['code']}']")
        assert row.find("th/a").get("href") == f"../../municipalities/{town['code']}/index.html"
        assert all(int(digit) <= level for digit in row.xpath("td/b/text()"))
        shown = {f"table of {area}": said(words(row.find("th")))}
        faults |= disagreements(truth, shown, stopped)
    return faults


def in_files(office, code):
    folder = f"municipalities/{code}"
    status = office.json(f"{folder}/status.json")
    (on_site,) = (
        town for town in office.json("status.json")["municipalities"] if town["code"] == code
    )
    rows = csv.reader(io.StringIO(office.one("status.csv").read_text("utf-8-sig")))
    (row,) = (row for row in rows if row[0] == code)
    (link,) = office.page("index.html").xpath(f"//ul[@class='towns']//a[contains(@href, '{code}')]")
    feed = feedparser.parse(office.one(f"{folder}/feed.xml").read_bytes())
    phrases = [level for level, phrase in PHRASES.items() if phrase in status["action"]]
    found = {
        "site's status.json": _in_json(on_site),
        "status.json": _in_json(status),
        "headline": said(status["headline"].partition("。")[0]),
        "action": _in_json(status)._replace(level=max(phrases, default=0)),
        "csv": said(row[4]),
        "index": said(words(link)),
        "badge": said(etree.parse(office.one(f"{folder}/badge.svg")).findall(".//{*}text")[2].text),
        "feed's subtitle": said(feed.feed.subtitle.partition("。")[0]),
    }
    for language, phrases in _ON_AN_INDEX.items():
        link, *_ = office.page(f"{language}.html").xpath(f"//a[contains(@href, '/{code}/')]")
        found[f"index in {language}"] = said(words(link), phrases)
    if feed.entries:
        found["feed's newest title"] = said(feed.entries[0].title.partition("｜")[0])
    return found


def _in_json(town):
    doubts = set(town["doubts"])
    return Said(town["last_known_level"], bool(doubts - {"not_carried"}), "not_carried" in doubts)


def as_built(office):
    return lambda path: html.fromstring(office.one(path).read_text("utf-8"))


def in_mails(office, now):
    """For each record in force, the highest level that its mail gives each municipality that it names."""
    content = ContentReader(office.content, office.out).read(now)
    for code in content.inputs.keys() - {""}:
        for issue in content.timeline(code)[1].issues:
            if issue.state != "current":
                continue
            text = mail.text(issue, content.site.settings, content.present.towns, "東市")
            for town in (row.municipality for row in issue.table.rows):
                block = re.search(rf"(?m)^{town.name}：.*(\n　※.*)*", text)[0]
                level = max(map(int, re.findall(_JAPANESE.level, block)), default=0)
                yield town.code, f"mail of {issue.path}", said(block)._replace(level=level)


def disagreements(truth, surfaces, stopped=False):
    """`truth` is a municipality in status.json. `stopped` is whether the heartbeat has run out."""
    return {
        name: said for name, said in surfaces.items() if not _agrees(name, said, truth, stopped)
    }


def _agrees(surface, said, truth, stopped):
    if said.level != truth["last_known_level"]:
        return False
    if truth["doubts"] != ["not_carried"]:
        # やさしい日本語 has one phrase for another river, whether it is in doubt or not carried.
        doubted = said.unconfirmed or (surface == "easy" and said.partial)
        return doubted == (stopped or truth["uncertain"])
    # That is a standing note. It takes the place of calm, and a short form leaves it off a level.
    if said.level:
        return said.unconfirmed == stopped
    return said.partial and (stopped or not said.unconfirmed)
