"""The order and timing of mail, when the server is slow, busy or shared."""

import errno

import pytest

from builder.problems import ContentError
from builder.relay import pdfs
from builder.relay.queue import MailState
from builder.system.logbook import Logbook
from tests.office import flood
from tests.relay.mail_server import BUSY, body
from tests.relay.simulated import said
from tests.season.mail import THROTTLED

OTHER = "990000000200"


def times(simulated):
    return [mail.time for mail in simulated.server.taken]


def test_twenty_bodies_share_one_connection_and_then_nothing_is_left(simulated):
    simulated.recipients(*(body(f"b{n}") for n in range(20)))
    assert simulated.issue(flood()).settle() == MailState()
    assert (len(simulated.news()), simulated.server.connections) == (20, 1)


def test_addresses_that_hang_hold_up_no_other(simulated):
    simulated.recipients(body("a"), body("b"), body("third"))
    simulated.server.hanging = {"a@example.jp", "b@example.jp"}
    assert not simulated.issue(flood()).watch(15).settled
    simulated.issue(flood(2, 5)).watch(5)
    assert simulated.news() == [("third", "2"), ("third", "5")]
    assert times(simulated) == [4, 15]
    assert "take the mail to a 000-000-0000" in said(simulated.told)
    simulated.server.hanging.clear()
    assert simulated.settle().unsent == ()
    assert simulated.news() == [("a", "5"), ("b", "5")]


def test_an_address_that_has_refused_is_not_tried_again_before_one_that_is_untried(simulated):
    """Each build interrupts the queue, and then ends the pause of every mail that has failed."""

    def build_after_each_mail(_progress):
        simulated.write("pages/news.md", "お知らせ" * (1 + simulated.server.connections))

    simulated.server.refusing["city@example.jp"] = BUSY
    queue = simulated.issue(flood()).new_queue(tell=build_after_each_mail)
    for _ in range(2):
        queue.step(woken=True)
    queue.close()
    assert simulated.news() == [("police", "2")]


def test_a_command_waits_five_minutes_for_an_address_and_does_not_try_it_again(simulated):
    """RFC 5321, 4.5.3.2.3."""
    simulated.server.hanging = {"city@example.jp", "police@example.jp"}
    unsent = said(simulated.issue(flood()).settle().unsent)
    assert 302 <= simulated.clock.seconds <= 304 and simulated.server.connections == 2
    assert "did not answer in time" in unsent and "check the address" not in unsent
    simulated.server.hanging.clear()
    assert simulated.watch(61, woken=False).unsent == ()


@pytest.mark.parametrize("seconds", [63, 599])
def test_a_late_answer_to_the_final_dot_is_waited_for(simulated, seconds):
    """RFC 5321, 4.5.3.2.6, allows ten minutes."""
    simulated.server.answers_after = seconds
    assert simulated.issue(flood()).settle().unsent == ()
    assert simulated.news() == [("city", "2"), ("police", "2")]


def test_a_throttled_server_is_waited_for_and_gets_the_gravest_first(simulated):
    simulated.river(code=OTHER, name="赤川").recipients(*(body(f"b{n}") for n in range(20)))
    simulated.server.per_minute = 5
    waiting = said(simulated.issue(flood(1, 4)).watch(7).unsent)
    assert waiting.count("NOT mailed") == 15 and waiting.count("sending limit") == 1
    assert "check the address" not in waiting
    assert simulated.issue(flood(1, 2, area=OTHER)).settle().unsent == ()
    assert simulated.news() == [(f"b{n}", level) for level in "42" for n in range(20)]
    assert (times(simulated)[5], times(simulated)[19]) == (65, 195)
    assert simulated.server.connections == 15


@pytest.mark.parametrize("reply", [THROTTLED, "432 4.3.2 Concurrent connections limit exceeded"])
def test_a_command_gives_up_on_a_server_that_stays_busy(simulated, reply):
    simulated.server.sender_refusal = reply
    assert said(simulated.issue(flood()).settle().unsent).count("NOT mailed") == 2
    assert (simulated.clock.seconds, simulated.server.connections) == (65, 3)
    assert len(simulated.logged("refused")) == 2


def test_an_address_that_always_draws_a_421_goes_last(simulated):
    simulated.server.refusing["city@example.jp"] = THROTTLED
    assert "NOT mailed to city" in said(simulated.issue(flood()).settle().unsent)
    assert simulated.news() == [("police", "2")]


def test_a_server_that_is_down_is_tried_three_times_and_again_when_woken(simulated):
    simulated.server.down = True
    state = simulated.issue(flood()).settle()
    assert (simulated.clock.seconds, state.next_step) == (4, 8)
    assert said(state.unsent).count("cannot be used") == 1
    simulated.server.down = False
    assert simulated.queue.step(True) == MailState()


def test_a_withdrawn_login_is_named_though_it_is_the_sender_that_is_refused(simulated):
    simulated.server.sender_refusal = "550 5.7.30 Basic authentication is not supported"
    assert "withdrawing" in said(simulated.issue(flood()).settle().unsent)


def test_odd_dots_are_sent_in_quotes_however_they_were_typed(simulated):
    typed = "suibo..dan@example.ne.jp", '"bun..dan"@example.ne.jp', '"kiki"@example.jp'
    simulated.recipients(*(body(f"b{n}", email=address) for n, address in enumerate(typed)))
    assert simulated.issue(flood()).settle().unsent == ()
    assert [name for name, _ in simulated.news()] == ['"suibo..dan"', '"bun..dan"', "kiki"]


def test_several_at_once_mail_each_body_once(simulated):
    simulated.issue(flood()).server.answers_after = 1
    for _ in range(3):
        simulated.clock.spawn(lambda: simulated.settle(simulated.new_queue()))
    simulated.clock.sleep(10)
    assert (simulated.clock.tasks, simulated.clock.failures) == ([], [])
    assert simulated.news() == [("city", "2"), ("police", "2")]


def test_the_holder_of_the_lock_mails_what_another_process_has_issued(simulated):
    simulated.server.answers_after = 30
    simulated.issue(flood())
    simulated.clock.spawn(simulated.settle)
    simulated.clock.sleep(5)
    assert simulated.issue(flood(2, 4)).settle(simulated.new_queue()).unsent == ()
    assert simulated.news() == [("city", "2"), ("police", "2"), ("city", "4"), ("police", "4")]


def test_a_command_ends_though_the_holder_of_the_lock_is_still_retrying(simulated):
    simulated.server.refusing["city@example.jp"] = BUSY
    simulated.issue(flood()).settle()
    simulated.server.hanging.add("city@example.jp")
    simulated.watch(3)
    assert "NOT mailed to city" in said(simulated.settle(simulated.new_queue()).unsent)
    assert simulated.clock.seconds < 30


def test_closing_logs_a_mail_that_ends_in_time_and_frees_the_lock(simulated):
    simulated.server.answers_after = 4
    simulated.issue(flood()).queue.step(True)
    simulated.queue.close()
    simulated.settle(simulated.new_queue())
    assert simulated.news() == [("city", "2"), ("police", "2")]


def test_a_build_that_never_ends_holds_the_mail_for_twenty_seconds(simulated):
    simulated.building = True
    simulated.issue(flood()).settle()
    assert times(simulated) == [20, 20]


def test_the_wait_for_a_pdf_holds_up_no_graver_mail(simulated, monkeypatch):
    def printed(relay, _options):
        return ("a.pdf", b"%PDF") if relay.issue.record.area == OTHER else None

    monkeypatch.setattr(pdfs, "printed", printed)
    simulated.river(code=OTHER, name="赤川").building = True
    simulated.issue(flood()).watch(3)
    simulated.issue(flood(1, 4, area=OTHER)).settle()
    assert times(simulated) == [3, 3, 20, 20]


def test_a_full_disk_neither_stops_a_mail_nor_repeats_it(simulated, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Logbook, "append", full)
    simulated.issue(flood()).settle()
    simulated.settle()
    assert simulated.news() == [("city", "2"), ("police", "2")]


def test_unsound_settings_stop_the_mail_and_leave_the_lock_free(simulated):
    sound = (simulated.content / "site.yaml").read_bytes()
    simulated.issue(flood()).write("site.yaml", sound + b"sampel: true\n")
    with pytest.raises(ContentError):
        simulated.queue.step(True)
    simulated.write("site.yaml", sound)
    assert simulated.new_queue().step(True) == MailState()
    assert len(simulated.news()) == 2
