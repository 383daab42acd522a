"""The choice of a proxy, and what is said of one that cannot be used."""

import contextlib
import os
import socket
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from unittest.mock import MagicMock

import httpx
import pytest

from builder.system.clock import Clock
from builder.system.network import Network, NetworkError
from builder.system.network.proxies import proxy_for, system_pac_file
from tests.agency import eventually, running_agency

PROXY = "http://127.0.0.1:3128"  # only ever chosen, never contacted


@pytest.fixture(autouse=True)
def environment(monkeypatch):
    """Leaves only the proxy variables that a test sets."""

    def set_variables(**variables):
        for name, value in variables.items():
            monkeypatch.setenv(name, value)

    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    set_variables(no_proxy="unused.example")  # or the system's own settings would count
    return set_variables


@pytest.fixture
def network():
    with contextlib.closing(Network(Clock())) as opened:
        yield opened


@pytest.fixture
def server():
    with running_agency() as running:
        running.files["/a"] = b"direct"
        yield running


@pytest.fixture
def closed_port():
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield f"127.0.0.1:{held.getsockname()[1]}"


@contextlib.contextmanager
def proxy_asking_for(*offers):
    """A 407 with a Proxy-Authenticate for each way to sign in (RFC 9110, 11.7.1; RFC 4559)."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(407)
            for offer in offers:
                self.send_header("Proxy-Authenticate", offer)
            self.end_headers()

        def do_CONNECT(self):
            self.do_GET()

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as proxy:
        threading.Thread(target=proxy.serve_forever, args=(0.01,), daemon=True).start()
        yield f"http://127.0.0.1:{proxy.server_port}"
        proxy.shutdown()


def failure_of(network, url, **keys):
    with pytest.raises(NetworkError) as raised:
        network.get(url, 100, **keys)
    return raised.value


@pytest.mark.parametrize(
    "variables",
    [
        {"no_proxy": "[::1],fd00::/8,::1/128"},
        {"all_proxy": "socks5://127.0.0.1:1080", "no_proxy": "127.0.0.1"},
        {"https_proxy": "http://127.0.0.1:port"},
    ],
)
def test_a_setting_that_a_request_does_not_need_cannot_break_it(
    network, server, environment, variables
):
    environment(**variables)
    assert network.get(f"{server.url}/a", 100).body == b"direct"


@pytest.mark.parametrize(
    ("no_proxy", "url", "direct"),
    [
        ("::1", "http://[::1]:8000/", True),
        ("[::1]", "http://[::1]/", True),
        ("fd00::/8", "http://[fd12::1]/", True),
        ("fd00::/8", "http://[2001:db8::1]/", False),
        ("fd00::/8, 192.0.2.0/24", "http://192.0.2.7/", True),
        ("192.0.2.0/24", "http://a.example/", False),
        (".a.example", "https://www.a.example/", True),
        ("a.example", "https://data.example/", False),
        ("a.example:8000", "http://a.example:8000/", True),
        ("a.example:8000", "http://a.example:9000/", False),
        ("https://a.example", "https://a.example/b", True),
        ("b.example,*", "http://a.example/", True),
    ],
)
def test_no_proxy_takes_names_addresses_and_ranges(environment, no_proxy, url, direct):
    environment(all_proxy=PROXY, no_proxy=no_proxy)
    assert proxy_for(url) == (None if direct else PROXY)


def test_one_network_chooses_for_each_request(network, server, environment):
    with running_agency() as proxy, running_agency() as other:
        proxy.files[f"{other.url}/a"] = b"proxied"
        environment(
            http_proxy=proxy.url.removeprefix("http://"),
            all_proxy="socks5://127.0.0.1:1080",
            no_proxy=server.url.removeprefix("http://"),
        )
        bodies = [network.get(f"{host.url}/a", 100).body for host in (server, other)]
    assert bodies == [b"direct", b"proxied"]


@pytest.mark.parametrize(
    ("proxy", "said"),
    [
        ("socks4://me:secret@127.0.0.1:1080", "socks4://127.0.0.1:1080 is a SOCKS proxy"),
        ("http://me:secret#1@127.0.0.1:3128", "http://127.0.0.1:3128 cannot be read"),
    ],
)
def test_an_unusable_proxy_is_named_without_its_password(network, server, environment, proxy, said):
    environment(all_proxy=proxy)
    failure = failure_of(network, f"{server.url}/a")
    assert said in failure.text.en
    assert "secret" not in "".join(failure.text)
    assert (failure.passing, server.log) == (False, [])


def test_an_injected_transport_passes_every_proxy_by(environment, closed_port):
    environment(all_proxy=closed_port)
    transport = httpx.MockTransport(lambda _: httpx.Response(200, content=b"injected"))
    with contextlib.closing(Network(Clock(), transport)) as network:
        assert network.get(f"http://{closed_port}/", 100).body == b"injected"


@pytest.mark.parametrize("scheme", ["http", "https"])
@pytest.mark.parametrize(
    ("offers", "said"),
    [
        (["Negotiate", "NTLM"], "Windows sign-in (NTLM/Negotiate)"),
        (["Negotiate, Kerberos"], "Windows sign-in (Negotiate/Kerberos)"),
        (["NTLM", 'Basic realm="office"'], "user name and password"),
    ],
)
def test_a_proxy_that_takes_only_a_windows_sign_in_is_told_apart(
    network, environment, closed_port, scheme, offers, said
):
    with proxy_asking_for(*offers) as proxy:
        environment(all_proxy=proxy)
        assert said in failure_of(network, f"{scheme}://{closed_port}/").text.en


@pytest.mark.skipif(sys.platform == "win32", reason="there it is in the registry")
def test_a_pac_file_is_blamed_only_when_the_direct_line_is_closed(
    network, server, environment, closed_port
):
    assert "PAC" not in failure_of(network, f"http://{closed_port}/").text.en
    environment(auto_proxy="http://127.0.0.1/office.pac")
    said = failure_of(network, f"http://{closed_port}/").text.en
    assert "PAC file (http://127.0.0.1/office.pac)" in said
    assert "PAC" not in failure_of(network, f"{server.url}/absent").text.en


def test_a_pac_file_that_is_given_as_the_proxy_is_named(network, server, environment):
    environment(http_proxy=f"{server.url}/proxy.pac")
    assert "set by a PAC file" in failure_of(network, f"{server.url}/a").text.en


def test_windows_keeps_its_pac_file_in_the_registry(monkeypatch):
    """As winreg is documented: a value comes with its type, and an absent one is an OSError."""
    winreg = MagicMock()
    winreg.QueryValueEx.side_effect = [("http://127.0.0.1/a.pac", 1), FileNotFoundError()]
    with monkeypatch.context() as patch:
        patch.setitem(sys.modules, "winreg", winreg)
        patch.setattr(sys, "platform", "win32")
        found = [system_pac_file(), system_pac_file()]
    assert found == ["http://127.0.0.1/a.pac", ""]


def test_a_request_may_have_a_time_limit_of_its_own(network, server):
    server.files["/a"] = "stall"
    assert "timed out" in failure_of(network, f"{server.url}/a", seconds=0.05).text.en


def test_threads_that_start_together_open_one_client(network, server, monkeypatch):
    started, opened, client = [], [], httpx.Client

    def opening_once_all_have_started(**keys):
        eventually(lambda: len(started) == 4)
        opened.append(client(**keys))
        return opened[-1]

    def fetch(number):
        started.append(number)
        network.get(f"{server.url}/a", 100)

    monkeypatch.setattr(httpx, "Client", opening_once_all_have_started)
    with ThreadPoolExecutor(4) as threads:
        list(threads.map(fetch, range(4)))
    assert len(opened) == 1
