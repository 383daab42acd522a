"""The set-up's pages, and a list of stations to give them."""

from tests.office import AREA, words

SITE_PAGES = SITE, HOST, UNATTENDED = "/real/setup/", "/real/setup/host", "/real/setup/unattended"
RIVER = f"/real/setup/rivers/{AREA}"
NEXT = "保存して次へ"
LIST = """予報区域コード,予報区域名,観測所名,河川名,市町村名,市町村コード,発表官署
990000000100,青川,上橋,青川,岩国市,35208,青川事務所
990000000100,青川,下橋,青川,岩国市,35208,青川事務所
990000000200,白川,白橋,白川,岩国市,35208,白川事務所
990000000300,遠川,遠橋,遠川,下関市,35201,遠川事務所
"""


def beside(officer, name):
    return "".join(map(words, officer.page.xpath(f"//*[@name='{name}']/following-sibling::span")))
