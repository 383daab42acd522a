import functools
import gc
import os
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from hypothesis import settings
from hypothesis.internal.conjecture import providers
from playwright.sync_api import expect, sync_playwright

from builder.browser.locate import find_chromium
from builder.pipeline import files as content_files
from tests.agency import running_agency
from tests.desk.seat import Seat
from tests.evidence import Evidence
from tests.hosting.machines import Machines
from tests.office import Office, flood

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
expect.set_options(timeout=60_000)  # a slow machine must not fail a test
gc.set_threshold(500_000, 10, 10)  # builds make many small objects and few cycles


@pytest.fixture(scope="session", autouse=True)
def _private_environment(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("HAYAMI_CACHE", str(tmp_path_factory.mktemp("cache")))
        patch.setenv("HAYAMI_LANG", "en")
        patch.setenv("no_proxy", "127.0.0.1")
        yield


@pytest.fixture(scope="session", autouse=True)
def _no_waiting_for_the_disk():
    """Flushing would take a tenth of each build. A test of flushing puts its own fsync in place."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(os, "fsync", os.fstat)  # which still refuses a file that is closed
        yield


@pytest.fixture(scope="session", autouse=True)
def _the_same_examples_in_every_run():
    """Hypothesis would also draw on the constants of whichever modules other tests have imported."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(providers, "_get_local_constants", providers.Constants)
        yield


@pytest.fixture
def office(tmp_path):
    return Office(tmp_path)


@pytest.fixture
def calls_of(monkeypatch):
    """Lets a module's function go on working, and gives the list of its calls' arguments."""

    def watch(module, name):
        calls, function = [], getattr(module, name)

        def noting(*arguments):
            calls.append(arguments)
            return function(*arguments)

        monkeypatch.setattr(module, name, noting)
        return calls

    return watch


@pytest.fixture
def evidence(tmp_path):
    return Evidence(tmp_path).river()


@pytest.fixture
def machines(tmp_path, host):
    return Machines(tmp_path, host)


@pytest.fixture(scope="module")
def host():
    """Serves a folder on loopback, with further headers, and gives its address."""
    servers = []

    def serve(folder, headers=()):
        class Handler(SimpleHTTPRequestHandler):
            def end_headers(self):
                for header in headers:
                    self.send_header(*header)
                super().end_headers()

            def log_message(self, *_):
                pass

        server = ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(Handler, directory=folder))
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        servers.append(server)
        return f"http://127.0.0.1:{server.server_port}/"

    yield serve
    for server in servers:
        server.shutdown()
        server.server_close()


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium())
        yield browser
        browser.close()


@pytest.fixture
def page(browser):
    """On a small phone."""
    page = browser.new_page(viewport={"width": 360, "height": 640})
    yield page
    page.close()


@pytest.fixture
def seat(monkeypatch):
    """An officer's own Chromium, in which no page may have a fault."""
    monkeypatch.setenv("HAYAMI_LANG", "ja")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium())
        seat = Seat(browser.new_context().new_page())
        yield seat
        browser.close()
    assert seat.faults == []


@pytest.fixture
def warned_office(office):
    return office.river().issue(flood(1, 4))


@pytest.fixture
def jma():
    """A stand-in for JMA, which no site.yaml names yet."""
    with running_agency() as server:
        yield server


@pytest.fixture
def new_files_are_trusted(monkeypatch):
    """So that the files of a test are old enough to be skipped by their signature."""
    monkeypatch.setattr(content_files, "_SETTLED_NS", 20_000_000)
