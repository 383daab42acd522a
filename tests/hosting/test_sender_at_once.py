"""Sends that meet: two offices at one moment, and a host that fails to answer."""

import shutil
import sys
from http.server import SimpleHTTPRequestHandler
from pathlib import Path

import pytest

from builder.hosting import carrier, hosts, sender
from builder.publishing import delivery
from builder.system.logbook import Logbook
from tests.hosting.machines import publish
from tests.office import AREA, SOON, VILLAGE, flood, gauge, station
from tests.relay.mail_server import fighting
from tests.states import sure, unknown
from tests.web_server import web_server

OTHER_RIVER = flood(1, 2, station("白橋", 2), area="2")
PUBLISH = "build", "--no-browser", "--publish", "--now", SOON


@pytest.fixture(autouse=True)
def _no_pauses(monkeypatch):
    monkeypatch.setattr(delivery, "_PAUSES", (0, 0))
    monkeypatch.setattr(sender, "_CONFIRM_PAUSES", (0, 0))


def two_offices(machines, **settings):
    """Both have 第1号, at level 2, and so has the host."""
    first = machines.configure(machines.first, **settings)
    publish(first.river(gauge("白橋", VILLAGE), code="2", name="白川").issue(flood(1, 2)))
    return first, machines.copy_of_first()


def by_folder(machines, **settings):
    return two_offices(machines, publish_command="", publish_folder="../host", **settings)


def just_before_the_copy(monkeypatch, send):
    """The last look at the host has been taken, and the copy has yet to lock it."""
    carry = carrier.Carrier.carry

    def overtaken(*arguments):
        monkeypatch.setattr(carrier.Carrier, "carry", carry)
        send()
        return carry(*arguments)

    monkeypatch.setattr(carrier.Carrier, "carry", overtaken)


def test_a_copy_that_is_overtaken_does_not_replace_the_newer_site(machines, monkeypatch):
    first, second = by_folder(machines)
    just_before_the_copy(monkeypatch, lambda: first.issue(flood(2, 5)).spawn(*PUBLISH))
    assert "The public site is ahead" in publish(second, status=1)
    assert machines.state() == sure(5)


def test_news_that_is_overtaken_goes_out_beside_the_other_offices(machines, monkeypatch):
    first, second = by_folder(machines)
    just_before_the_copy(monkeypatch, lambda: first.issue(flood(2, 5)).spawn(*PUBLISH))
    assert "hayami catch-up" in publish(second.issue(OTHER_RIVER), status=3)
    assert (machines.state()[1], machines.state(VILLAGE)[1]) == (5, 2)


def test_a_send_that_was_half_there_at_the_comparison_is_not_replaced(machines, monkeypatch):
    """rsync without --delay-updates may bring latest.json first."""
    first, second = two_offices(machines)
    first.issue(flood(2, 5)).build(now=SOON)
    shutil.copy(first.out / "latest.json", machines.host)
    hold = carrier.Carrier.holding_the_site

    def completed_meanwhile(self):
        shutil.copytree(first.out, machines.host, dirs_exist_ok=True)
        return hold(self)

    monkeypatch.setattr(carrier.Carrier, "holding_the_site", completed_meanwhile)
    assert "The public site is ahead" in publish(second, status=1)


def test_a_folder_is_asked_directly_and_not_through_its_web_server(machines):
    first, second = by_folder(machines, base_url="")
    publish(first.issue(flood(2, 5)))
    publish(second, status=1)
    assert machines.state() == sure(5)


def test_a_command_is_ended_when_another_offices_send_lands_under_it(machines, monkeypatch):
    monkeypatch.setattr(carrier, "_LOOK_SECONDS", 0)
    first, second = two_offices(machines)
    machines.configure(
        second, publish_command=f'"{sys.executable}" -c "import time; time.sleep(60)"'
    )
    just_before_the_copy(monkeypatch, lambda: first.issue(flood(2, 5)).spawn(*PUBLISH))
    assert "The public site is ahead" in publish(second, status=1)


@pytest.fixture
def failing_host(machines):
    """Its `refusals` is the number of requests that it will yet answer with its `status`."""

    class Handler(SimpleHTTPRequestHandler):
        refusals, status = 0, 503

        def do_GET(self):
            Handler.refusals -= 1
            return self.send_error(Handler.status) if Handler.refusals >= 0 else super().do_GET()

        def log_message(self, *_):
            pass

    with web_server(machines.host, Handler) as machines.url:
        yield Handler


@pytest.mark.parametrize("refusals", [1, 3, 100])
def test_an_office_without_news_sends_nothing_blind(machines, failing_host, refusals):
    first, second = two_offices(machines)
    publish(first.issue(flood(2, 5)))
    failing_host.refusals = refusals
    publish(second, status=1)
    assert (machines.state(), "second" in machines.sends()) == (sure(5), False)


def test_a_host_that_answers_404_for_a_moment_is_not_taken_for_empty(
    machines, failing_host, monkeypatch
):
    monkeypatch.setattr(hosts, "_EMPTY_PAUSES", (0, 0))
    first, second = two_offices(machines)
    publish(first.issue(flood(2, 5)))
    failing_host.refusals, failing_host.status = 8, 404
    publish(second, status=1)
    assert machines.state() == sure(5)
    failing_host.refusals = 0
    shutil.rmtree(machines.host)
    publish(first)
    assert machines.state() == sure(5)


@pytest.mark.parametrize(
    "damage", [Path.unlink, lambda path: path.write_bytes(b"")], ids=["gone", "empty"]
)
def test_the_registers_still_count_when_the_hosts_status_is_damaged(machines, damage):
    first, second = by_folder(machines)
    publish(first.issue(flood(2, 5)))
    damage(machines.host / "status.json")
    publish(second, status=1)
    publish(second.issue(OTHER_RIVER), "--keep-going", status=3)
    assert (machines.state()[1], machines.state(VILLAGE)[1]) == (5, 2)


def test_a_level_that_the_host_was_seen_to_have_outlasts_its_silence(machines, failing_host):
    first, second = two_offices(machines)
    publish(first.issue(flood(2, 5)))
    publish(second.issue(flood(2, 0, issued="2026-07-10 02:20")), status=1)
    failing_host.refusals = 1000
    publish(second, status=1)
    publish(second, "--keep-going", status=3)
    assert machines.state() == unknown("missing", last_known=5)


def test_what_an_office_has_only_caught_up_on_is_no_news_of_its_own(machines, failing_host):
    first, second = two_offices(machines)
    publish(first.issue(flood(2, 3)))
    second.run("catch-up")
    publish(first.issue(flood(3, 5)))
    failing_host.refusals = 100
    publish(second, status=1)
    assert machines.state() == sure(5)


def test_news_that_an_earlier_build_made_goes_out_unchecked_and_unvouched(machines, failing_host):
    first, _ = two_offices(machines)
    first.issue(flood(2, 5)).build(now=SOON)
    (first.out / "heartbeat.json").write_text("{}")
    failing_host.refusals = 100
    assert "The site was sent unchecked" in publish(first, status=3)
    assert (machines.state(), (machines.host / "heartbeat.json").exists()) == (sure(5), False)
    assert "照合せずに送信" in Logbook(first.content).lines()[-1].detail


def test_the_log_says_what_each_send_carried_and_when_it_was_seen(machines):
    first = machines.first
    publish(first.issue(flood(1, 2)))
    machines.configure(first, publish_command="exit 1")
    publish(first.issue(flood(2, 4)), status=1)
    publish(machines.configure(first).issue(fighting(public=False)))
    publish(first)
    one, two = ([f"bulletins/{AREA}/20260710-0{n}10-{n}/"] for n in (1, 2))
    assert [(line.act, [*line.carried]) for line in Logbook(first.content).lines()] == [
        *[("sending", one), ("sent", one), ("seen", one), ("sending", two), ("failed", [])],
        *[("sending", two), ("sent", two), ("seen", two), ("sent", []), ("seen", [])],
    ]
