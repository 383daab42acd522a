"""Whatever Hayami writes, it can read back: for any text that it has accepted."""

import json
from datetime import datetime
from xml.sax.saxutils import escape

import pytest
from hypothesis import HealthCheck, assume, example, given, settings
from hypothesis import strategies as st

from builder.hosting.downloads import as_yaml, download_record, read_keys
from builder.hosting.heartbeat import Beat, read_beat
from builder.hosting.host import Host
from builder.model.times import JST, parse_time
from builder.pipeline.content_reader import ContentReader
from builder.pipeline.pages import page_groups, whole_views
from builder.pipeline.rendering import GroupRenderer
from builder.problems import errors_in
from builder.sources.built_site import read_built_site
from builder.sources.files import read_file
from builder.sources.published import read_status
from builder.system.logbook import Logbook
from builder.watch.memory import FetchMemory, PendingTelegram
from builder.watch.notes import Notes
from builder.watch.store import Store
from tests.agency import TELEGRAMS
from tests.office import AREA, CITY, SOON, Office, flood, gauge, station

NOW = parse_time(SOON)
AWKWARD = [
    *"\x7f\x85\x9f\xa0\u2028\u2029\ufeff\ufffd\u3099\t\n　 ",
    *"\"'\\#:：-{}[]|>&*!%@`<,、",
    *[
        "か",
        "𠮷",
        "葛\U000e0100",
        "null",
        "~",
        "&#133;",
        "&#0;",
        "{川|かわ}",
        "area: 1",
        "---",
        "]]>",
    ],
]
texts = st.lists(st.sampled_from(AWKWARD), max_size=6).map(lambda parts: "川".join(["", *parts]))
untrimmed = st.lists(st.sampled_from(AWKWARD), max_size=4).map("".join)
FEW = settings(max_examples=30, suppress_health_check=[HealthCheck.function_scoped_fixture])


def rendered(office):
    """The records' files and the site's data, or None if the content is refused."""
    reader = ContentReader(office.content)
    content = reader.read(NOW)
    if errors_in(content.problems):
        return None
    groups = [g for g in page_groups(content, NOW) if g.record or g.name in ("", f"rivers/{AREA}/")]
    renderer = GroupRenderer.of(content.site, NOW, reader.cache, charts=False, pdfs=False)
    views = whole_views(groups, reader, content)
    return {path: data for view in views for path, data in renderer.render(view).files.items()}


def check_read_back(files):
    (folder,) = (path.removesuffix("source.json") for path in files if "source.json" in path)
    level = json.loads(files[f"{folder}bulletin.json"])["level"]
    without_status = {path: data for path, data in files.items() if path != "status.json"}
    for site in (read_status(files["status.json"]), read_built_site(without_status.get, files)):
        records = [record for area in site.areas.values() for record in area.records]
        assert [(record.path, record.level) for record in records] == [(folder, level)]
    exported = read_file("bulletins/a.xml", files[f"{folder}bulletin.xml"])
    assert exported.sourced.value.level == level
    downloaded = download_record(
        Host("host", lambda path, _most: files[path]), folder, "bulletins/"
    )
    assert [file.record.level for file in downloaded.files] == [level]


@FEW
@given(headline=st.one_of(texts, untrimmed), name=texts)
@example(headline="\u2028川\n川", name="")
def test_what_is_published_of_a_typed_record_is_read_back(tmp_path_factory, headline, name):
    office = Office(tmp_path_factory.mktemp("typed")).river(
        gauge(f"橋{name}", CITY), name=f"青{name}"
    )
    warned = station(f"橋{name}", 4, "4.10", text=headline)
    office.issue(
        flood(1, 4, warned, headline=f"川{headline}", notice=headline, issuers=[f"所{name}"])
    )
    assume(files := rendered(office))
    check_read_back(files)
    index = json.loads(files[f"rivers/{AREA}/records.json"])
    river = read_keys("rivers/a.yaml", index["river"])
    assert read_file("rivers/a.yaml", as_yaml(river)).sourced.value == river


@FEW
@given(text=texts, as_references=st.booleans())
@example(text="\x85", as_references=True)
def test_what_is_published_of_a_telegram_is_read_back(tmp_path_factory, text, as_references):
    office = Office(tmp_path_factory.mktemp("telegram"))
    written = "".join(f"&#{ord(c)};" for c in text) if as_references else escape(text)
    telegram = TELEGRAMS["shonai/2"].decode()
    for word in ("庄内川", "土岐", "気象台"):
        telegram = telegram.replace(word, word + written)
    office.write("bulletins/a.xml", telegram)
    check_read_back(rendered(office))


@given(url=st.text(max_size=20), words=st.one_of(texts, st.text(max_size=20)))
@settings(FEW, max_examples=100)
def test_fetchs_memory_and_notes_are_read_back(tmp_path_factory, url, words):
    content = Office(tmp_path_factory.mktemp("fetch")).content
    telegram = PendingTelegram(words=words, area=AREA, level=4)
    Notes(Store(content)).update(url, telegram, [AREA])
    (note,) = content.glob("bulletins/*")
    unread = read_file(f"bulletins/{note.name}", note.read_bytes()).unread
    assert (unread.area, unread.level) == (AREA, 4)
    memory = FetchMemory(pending={url: telegram}, area_of_heading={words: AREA})
    memory.save(content)
    assert FetchMemory.load(content) == memory


@FEW
@given(who=texts, detail=texts)
def test_the_log_is_read_back(tmp_path_factory, who, detail):
    log = Logbook(tmp_path_factory.mktemp("log") / "content")
    log.add(NOW, who, "issued", "a.yaml", False, detail)
    assert [(line.who, line.detail, line.time) for line in log.lines()] == [(who, detail, NOW)]


@pytest.mark.parametrize("microsecond", [0, 123456])
def test_the_heartbeat_is_read_back_to_the_second(tmp_path, microsecond):
    Beat.of(datetime(2026, 7, 10, 15, 0, 1, microsecond, JST), 300, "a").write(tmp_path)
    beat = read_beat((tmp_path / "heartbeat.json").read_bytes())
    assert beat == Beat.of(datetime(2026, 7, 10, 15, 0, 1, 0, JST), 300, "a")
