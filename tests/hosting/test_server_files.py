"""Each host's settings, on the real server where there is one, and the documented sending."""

import gzip
import http.client
import os
import re
import shutil
import socket
import subprocess
import tempfile
import time
import tomllib
from pathlib import Path
from urllib.parse import quote

import pytest
import yaml
from click.testing import CliRunner
from lxml import etree

from builder.commands.headers import command
from builder.hosting.headers import EVERY_FILE, RULES, TEXT_TYPES, expected_headers
from builder.problems import ContentError, UsageError
from tests.office import CITY, ROOT, Office, snapshot

MODULES = Path("/usr/lib/apache2/modules")
EMBED = f"municipalities/{CITY}/embed.html"
OURS = {*EVERY_FILE, *(name for rule in RULES for name in rule.headers)}
TYPES = {
    ".html": "text/html; charset=utf-8",
    ".js": "text/javascript; charset=utf-8",
    ".json": "application/json; charset=utf-8",
    ".xml": "application/xml; charset=utf-8",
    ".csv": "text/csv; charset=utf-8",
    ".svg": "image/svg+xml; charset=utf-8",
    ".txt": "text/plain; charset=utf-8",
    ".pdf": "application/pdf",
    ".png": "image/png",
}
HOSTS_OWN = (".htaccess", "web.config", "_headers", "CNAME", ".well-known/acme-challenge/token")


def program(name):
    found = shutil.which(name, path=os.environ["PATH"] + os.pathsep + "/usr/sbin")
    if not found:
        pytest.skip(f"{name} is not installed")
    return found


def run_headers(office, *words):
    words = [*map(str, words), "--content", str(office.content)]
    return CliRunner().invoke(command, words, catch_exceptions=False)


def settings_for(host, office, base="/"):
    office.write("site.yaml", {"base_url": f"https://a.example{base}"})
    return run_headers(office, host).stdout_bytes


def files_of(site):
    return [path for path, data in snapshot(site).items() if data and not path.startswith(".")]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    office = Office(tmp_path_factory.mktemp("demo")).demonstration()
    office.river().build()
    (office.out / "heartbeat.json").write_bytes(b'{"checked_at": "2026-12-01T09:00:00+09:00"}')
    (office.out / "hayamihyo/hayamihyo.pdf").write_bytes(b"%PDF-1.4 in place of the browser's")
    return office.out


# Both servers start with settings that suit an office's other pages, and would harm ours.
def apache(folder, port, served, settings):
    apache2 = program("apache2")
    if not MODULES.is_dir():
        pytest.skip("Apache's modules are not where Debian puts them")
    names = ("mpm_event", "authz_core", "alias", "deflate", "dir", "expires", "headers", "mime")
    loads = "\n".join(f"LoadModule {name}_module {MODULES}/mod_{name}.so" for name in names)
    (served / ".htaccess").write_bytes(settings)
    (folder / "server.conf").write_text(f"""
        {loads}
        ServerName 127.0.0.1
        Listen 127.0.0.1:{port}
        User #65534
        Group #65534
        PidFile pid
        ErrorLog log
        TypesConfig /dev/null
        DocumentRoot www
        AddDefaultCharset Shift_JIS
        ExpiresActive On
        ExpiresDefault "access plus 1 day"
        Header always set X-Frame-Options SAMEORIGIN
        Header set Referrer-Policy no-referrer
        <Directory {folder}/www>
          AllowOverride FileInfo
        </Directory>
    """)
    return [apache2, "-X", "-d", folder, "-f", "server.conf"]


def nginx(folder, port, _served, settings):
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    (folder / "hayami.conf").write_bytes(settings)
    (folder / "server.conf").write_text(f"""
        daemon off;
        master_process off;
        pid pid;
        events {{}}
        http {{
          {" ".join(f"{kind}_temp_path temp;" for kind in kinds)}
          access_log off;
          charset Shift_JIS;
          expires 1d;
          open_file_cache max=1000;
          add_header X-Frame-Options SAMEORIGIN;
          server {{
            listen 127.0.0.1:{port};
            root www;
            location ~ \\.(js|svg|json)$ {{ expires 1y; }}
            include hayami.conf;
          }}
        }}
    """)
    return [program("nginx"), "-p", folder, "-e", "log", "-c", "server.conf"]


class Server:
    def __init__(self, port, base, folder):
        self.port, self.base, self.folder = port, base, folder

    def get(self, path, headers=()):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)
        try:
            connection.request("GET", quote(self.base + path), headers=dict(headers))
            response = connection.getresponse()
            return response.status, response.headers, response.read()
        finally:
            connection.close()

    def listening(self):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0


@pytest.fixture(
    scope="module",
    params=[(kind, base) for kind in (apache, nginx) for base in ("/", "/bousai/洪水/")],
    ids=lambda case: f"{case[0].__name__}-{'root' if case[1] == '/' else 'sub-path'}",
)
def server(request, site):
    kind, base = request.param
    # Apache gives up root, and then cannot enter pytest's own folders.
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        served = shutil.copytree(site, folder / f"www{base}")
        with socket.create_server(("127.0.0.1", 0)) as spare:
            port = spare.getsockname()[1]
        words = kind(folder, port, served, settings_for(kind.__name__, Office(folder), base))
        for path in (folder, *folder.rglob("*")):
            path.chmod(0o755)
        server = Server(port, base, served)
        with subprocess.Popen(words, start_new_session=True) as process:
            try:
                deadline = time.monotonic() + 60
                while not server.listening():
                    assert process.poll() is None
                    assert time.monotonic() < deadline
                    time.sleep(0.02)
                yield server
            finally:
                process.kill()


def ours(headers):
    """A header that comes twice is joined, as a browser would."""
    return {name: ", ".join(headers.get_all(name)) for name in OURS if name in headers}


@pytest.mark.parametrize(
    ("path", "further"),
    [
        ("", {"X-Frame-Options": "DENY"}),
        ("municipalities/35208/", {"X-Frame-Options": "DENY"}),
        ("pages/not-embed.html", {"X-Frame-Options": "DENY"}),
        ("municipalities/35208/embed.html", {}),
        ("municipalities/35208/badge.svg", {}),
        ("heartbeat.json", {"Access-Control-Allow-Origin": "*"}),
        ("rivers/1/feed.xml", {"Access-Control-Allow-Origin": "*"}),
        ("status.csv", {"Access-Control-Allow-Origin": "*"}),
    ],
)
def test_nothing_is_cached_only_the_embed_is_framed_and_data_is_open(path, further):
    headers = expected_headers(path)
    assert headers == EVERY_FILE | further
    assert headers["Cache-Control"] == "public, max-age=0, must-revalidate"


def test_a_server_sends_every_file_with_its_headers_and_type(server, site):
    for path in files_of(site):
        for address in {path, path.removesuffix("index.html")}:
            status, headers, body = server.get(address)
            assert (status, body) == (200, (site / path).read_bytes()), address
            assert ours(headers) == expected_headers(address), address
            assert headers["Content-Type"] == TYPES[Path(path).suffix], address
            assert "Date" in headers


def test_a_server_compresses_text_even_for_a_proxy(server, site):
    for ending in TEXT_TYPES.keys() - {"txt"}:  # robots.txt can be too short to gain
        path = max(site.rglob(f"*.{ending}"), key=lambda path: path.stat().st_size)
        _, headers, body = server.get(
            path.relative_to(site).as_posix(), {"Accept-Encoding": "gzip", "Via": "1.1 cdn"}
        )
        assert gzip.decompress(body) == path.read_bytes()
        assert (headers["Content-Encoding"], headers["Vary"]) == ("gzip", "Accept-Encoding")


@pytest.mark.parametrize(
    "path", ["no/such/page/", "rivers/none.json", "none/embed.html", ".hayami-files"]
)
def test_what_is_missing_or_private_gets_our_404_page_uncached(server, site, path):
    assert (server.folder / ".hayami-files").exists()
    status, headers, body = server.get(path)
    assert (status, body) == (404, (site / "404.html").read_bytes())
    assert ours(headers) == expected_headers("404.html")


def test_a_change_that_keeps_a_files_size_and_time_is_still_served(server):
    def publish(level):
        partial = server.folder / "partial"
        partial.write_text(f'{{"level": {level}}}')
        partial.chmod(0o644)
        os.utime(partial, (1_700_000_000, 1_700_000_000))
        partial.replace(server.folder / "changing.json")

    publish(2)
    _, first, _ = server.get("changing.json")
    publish(4)
    for question, given in (("If-Modified-Since", "Last-Modified"), ("If-None-Match", "ETag")):
        status, _, body = server.get("changing.json", {question: first.get(given, '"none"')})
        assert (status, body) == (200, b'{"level": 4}'), question


def test_web_config_gives_every_file_its_headers_and_type(office, site):
    config = etree.fromstring(settings_for("iis", office, "/bousai/flood/"))
    types = {entry.get("fileExtension"): entry.get("mimeType") for entry in config.iter("mimeMap")}
    for path in files_of(site):
        assert types[Path(path).suffix] == TYPES[Path(path).suffix]
        for address in {path, path.removesuffix("index.html")}:
            headers = {e.get("name"): e.get("value") for e in config.xpath("//customHeaders/add")}
            for rule in config.iter("rule"):
                if re.search(rule.find("conditions/add").get("pattern"), f"/flood/{address}"):
                    name = rule.find("match").get("serverVariable").removeprefix("RESPONSE_")
                    headers[name.replace("_", "-")] = rule.find("action").get("value")
            assert headers == expected_headers(address), address
    assert config.xpath("//error[@statusCode=404]/@path") == [r"bousai\flood\404.html"]
    assert config.xpath("//denyUrlSequences/add/@sequence") == ["/.hayami"]


def test_the_repositorys_netlify_toml_is_what_the_command_writes(office):
    assert (ROOT / "netlify.toml").read_bytes() == run_headers(office, "netlify").stdout_bytes


def test_the_headers_file_says_what_netlify_toml_does_within_cloudflares_limits(office):
    lines = run_headers(office, "headers").stdout.splitlines()
    rules = []
    for line in lines:
        if line.startswith("/"):
            rules.append({"for": line, "values": {}})
        elif line.startswith(" "):
            rules[-1]["values"].update([line.strip().split(": ", 1)])
    assert rules == tomllib.loads(run_headers(office, "netlify").stdout)["headers"]
    assert len(rules) <= 100
    assert max(map(len, lines)) <= 2000
    assert all(rule["for"].count("*") <= 1 for rule in rules)


@pytest.mark.parametrize(
    ("host", "place"),
    [
        ("apache", ".htaccess"),
        ("nginx", "server block"),
        ("iis", "web.config"),
        ("headers", "site/_headers"),
        ("netlify", "netlify.toml"),
    ],
)
def test_the_file_is_printed_or_written_and_its_place_is_told(office, host, place):
    printed, path = settings_for(host, office, "/洪水"), office.folder / "settings"
    for _ in range(2):
        result = run_headers(office, host, "--to", path)
        assert (result.stdout, path.read_bytes()) == ("", printed)
        assert place in result.stderr


def test_a_file_with_other_settings_is_not_overwritten(office):
    (path := office.folder / "_headers").write_text("# the office's own")
    with pytest.raises(UsageError, match="settings of your own"):
        run_headers(office, "headers", "--to", path)
    assert path.read_text() == "# the office's own"


@pytest.mark.parametrize("base", ["/a%20b/", "/a;b/", "/$uri/", "/a%0Ab/", "/../", "//a/", "/a?b"])
def test_a_path_that_a_server_would_misread_is_refused(office, base):
    with pytest.raises(UsageError, match="base_url"):
        settings_for("nginx", office, base)


def test_the_sub_path_is_never_guessed(office):
    with pytest.raises(UsageError, match=r"no site\.yaml"):
        run_headers(office, "apache")
    office.write("site.yaml", {"base_url": "flood.example.jp/river/"})
    with pytest.raises(ContentError):
        run_headers(office, "apache")
    office.write("site.yaml", {"title": "洪水予報"})
    assert "served at / " in run_headers(office, "apache").stderr


def documented(tool):
    blocks = re.findall(
        r"(?s)```yaml\n(.*?)```", (ROOT / "docs/tasks/hosting.md").read_text("utf-8")
    )
    (lines,) = [yaml.safe_load(block) for block in blocks if f"publish_command: {tool} " in block]
    return lines["publish_command"], lines["heartbeat"]["command"]


def rsync(line, office):
    program("rsync")
    source, _, destination = line.rpartition(" ")
    assert destination == "web:/var/www/flood/"
    subprocess.run(f"{source} host/", shell=True, check=True, cwd=office.folder, umask=0o022)
    return office.folder / "host"


def test_the_rsync_line_mirrors_the_site_and_keeps_the_hosts_own_files(office):
    office.river().build()
    host = office.folder / "host"
    for name in (*HOSTS_OWN, "bulletins/withdrawn/index.html"):
        (host / name).parent.mkdir(parents=True, exist_ok=True)
        (host / name).write_text("the host's")
    (office.out / EMBED).chmod(0o600)
    rsync(documented("rsync")[0], office)
    assert {path: data for path, data in snapshot(host).items() if data is not False} == {
        **{path: (office.out / path).read_bytes() for path in files_of(office.out)},
        **dict.fromkeys(HOSTS_OWN, b"the host's"),
    }
    assert (host / EMBED).stat().st_mode & 0o004


@pytest.mark.parametrize(
    ("line", "sent"), [(0, {"heartbeat.json", "status.json"}), (1, {"heartbeat.json"})]
)
def test_each_rsync_line_sends_a_change_that_keeps_size_and_time(office, line, sent):
    for folder, text in ((office.out, "new"), (office.folder / "host", "old")):
        folder.mkdir()
        for name in ("heartbeat.json", "status.json"):
            (folder / name).write_text(text)
            os.utime(folder / name, (1_700_000_000, 1_700_000_000))
    assert snapshot(rsync(documented("rsync")[line], office)) == {
        name: b"new" if name in sent else b"old" for name in ("heartbeat.json", "status.json")
    }
