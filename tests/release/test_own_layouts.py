"""Each layout of each release, kept by a site as its own copy, renders and shows the right levels.

When a redesign fails here, give the old layouts what they ask for: keep the file, macro or name.
"""

import re
import shutil
import tarfile
from datetime import datetime

import pytest
from lxml import etree, html

from builder.pipeline.content_reader import ContentReader
from builder.pipeline.pages import page_groups, whole_views
from builder.pipeline.rendering import GroupRenderer
from builder.render import views
from builder.render.record_pages import lost_record_page
from builder.system.cache import unpack
from builder.system.resources import shipped_files
from tests.office import CITY, Office, flood, gauge, words
from tests.release.releases import RELEASES, SECOND, THEN

NOW = datetime.fromisoformat(f"{THEN}+09:00")
EDIT = "県の手直し"


def released_layouts(release):
    with tarfile.open(release / "layouts.tar.xz") as archive:
        return {file.name: archive.extractfile(file).read() for file in archive if file.isfile()}


def own_copies():
    """All of a release together; then singly, each version that differs from today's."""
    seen = set(shipped_files().items())
    for release in RELEASES:
        layouts = released_layouts(release)
        yield pytest.param(layouts, id=f"{release.name}-all")
        for name, source in sorted(layouts.items() - seen):
            yield pytest.param({name: source}, id=f"{release.name}-{name}")
        seen |= layouts.items()


def add_doubts(office):
    """A river whose newest file is unreadable, one whose bulletin was withdrawn, and a calm one."""
    unread, withdrawn, calm = "990000000100", "990000000200", "990000000300"
    for code, name, town in (
        (unread, "青川", CITY),
        (withdrawn, "赤川", "35206"),
        (calm, "白川", "35207"),
    ):
        office.river(gauge("上橋", town), code=code, name=name)
    office.issue(flood(1, 4), flood(2, 3, level_typo=1))
    office.issue(flood(13, 3, area=withdrawn), flood(14, 4, area=withdrawn))
    office.issue(flood(14, 4, area=withdrawn, action="cancel", issued="2026-07-10 14:30"))
    office.issue(flood(1, 2, area=calm), flood(2, 0, area=calm))


def add_overflow(office):
    area, town = "990000000400", {"code": "35210", "name": "光市"}
    office.river(gauge("上橋", "35211"), code=area, name="黒川")
    office.issue(flood(14, 5, area=area, overflows=[{"site": "左岸", "municipalities": [town]}]))


def kind(view):
    """Views of one kind take the same path through the layouts."""
    match view:
        case views.RecordView(issue=issue):
            form = getattr(issue.record, "form", "")
            return issue.record.TYPE, form, issue.record.withdrawn, view.area is None
        case views.TownView():
            return "town", view.status.state
        case views.RiverView():
            return "river", view.area.state.doubts, bool(view.area.state.level)
    return type(view)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """The content, and one view of each kind."""
    office = Office(tmp_path_factory.mktemp("layouts"))
    shutil.copytree(SECOND / "content", office.content, dirs_exist_ok=True)
    add_doubts(office)
    add_overflow(office)
    reader = ContentReader(office.content)
    content = reader.read(NOW)
    every = whole_views(page_groups(content, NOW), reader, content)
    every = [unpack(view) if isinstance(view, bytes) else view for view in every]
    assert {None, 0, 5} <= {status.level for status in content.present.towns}
    return content, list({kind(view): view for view in every}.values())


def render(site, copies):
    content, chosen = site
    with_copies = content.site._replace(files=content.site.files | copies)
    renderer = GroupRenderer.of(with_copies, NOW, content.context.cache, charts=False, pdfs=False)
    groups, layouts = [renderer.render(view) for view in chosen], renderer.layouts()
    lost_record_page(layouts, content.present.areas[0].recent[0])
    assert [str(problem) for group in (*groups, layouts) for problem in group.problems] == []
    return [(view, group.files) for view, group in zip(chosen, groups, strict=True)]


def ending(files, name):
    return html.fromstring(next(files[path] for path in files if path.endswith(name)).decode())


def says(level):
    """What a reader must find, in the words of any release."""
    return {None: "不明", 0: "発表なし|2未満|対象外"}.get(level, f"レベル{level}")


def marked_levels(page):
    rows = page.xpath("//tr[@data-municipality]")
    return {row.get("data-municipality"): row.get("data-level") for row in rows}


def check_town(status, files):
    for name in ("index.html", "embed.html"):
        box = ending(files, name).xpath(f"//div[@data-municipality='{status.town.code}']")[0]
        assert box.get("data-level") == str("unknown" if status.level is None else status.level)
        assert re.search(says(status.level), words(box))
    badge = etree.fromstring(files[f"municipalities/{status.town.code}/badge.svg"])
    assert re.search(says(status.level), words(badge))


def check_record(issue, files):
    page = ending(files, "index.html")
    if issue.record.withdrawn:
        assert "取り消されました" in words(page)
    elif table := issue.table:
        assert marked_levels(page) == {row.municipality.code: str(row.level) for row in table.rows}
        assert f"lv{table.level}" in page.find(".//h1").classes


def check_area(area, page):
    """Its name stands close to its level."""
    if area.state.level != 0:
        level, text = says(area.state.level), words(page.find(".//main"))
        assert re.search(f"({level}).{{0,12}}{area.name}|{area.name}.{{0,12}}({level})", text)


@pytest.mark.parametrize("copies", list(own_copies()))
def test_a_released_layout_works_as_a_sites_own_copy(site, copies):
    for view, files in render(site, copies):
        match view:
            case views.TownView():
                check_town(view.status, files)
            case views.RecordView():
                check_record(view.issue, files)
            case views.RiverView():
                check_area(view.area, ending(files, "index.html"))
            case views.HomeView():
                for area in view.areas:
                    check_area(area, html.fromstring(files["index.html"].decode()))
            case views.TableView():
                levels = {
                    s.town.code: "unknown" if s.level is None else str(s.level) for s in view.towns
                }
                assert marked_levels(ending(files, "index.html")) == levels


@pytest.mark.parametrize(
    ("name", "before"),
    [
        ("parts/ui.html", '<time datetime="{{ time'),
        ("parts/alerts.html", '<article class="card">'),
        ("parts/chart.html", '<table class="bars'),
        ("records/base.html", '<p class="stamps">'),
    ],
)
def test_what_an_office_changed_in_its_copy_is_still_shown(site, name, before):
    name = f"layouts/{name}"
    edited = released_layouts(RELEASES[0])[name].decode().replace(before, EDIT + before)
    pages = (data for _, files in render(site, {name: edited.encode()}) for data in files.values())
    assert any(EDIT.encode() in page for page in pages)
