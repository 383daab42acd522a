"""Two offices' histories of one record, each written as its states: "ab-" is a, then b, then removed."""

from datetime import timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from builder.model.times import parse_time
from builder.register.comparing import Lead, PublishedRegister, differences, register_digest
from builder.register.lines import RegisterEvent, RegisterLine

PATH = "bulletins/1/20260710-0110-1/"
START = parse_time("2026-07-10 01:10")


def line(state, minute):
    event = RegisterEvent.REMOVAL if state == "-" else RegisterEvent.VERSION
    return RegisterLine(event, START + timedelta(minutes=minute), PATH, digest=state.strip("-"))


def register(states):
    return PublishedRegister([line(state, minute) for minute, state in enumerate(states)], {})


@pytest.mark.parametrize(
    ("ours", "theirs", "lead"),
    [
        pytest.param("a", "ab", Lead.THEIRS, id="they edited it"),
        pytest.param("a", "a-", Lead.THEIRS, id="they removed it"),
        pytest.param("", "a", Lead.THEIRS, id="only they have it"),
        pytest.param("aba", "ab", Lead.OURS, id="we took an edit back"),
        pytest.param("a-a", "a-", Lead.OURS, id="we put back what was removed"),
        pytest.param("ab", "ac", Lead.FORKED, id="each edited it differently"),
        pytest.param("aba", "abc", Lead.FORKED, id="we took an edit back and they edited again"),
        pytest.param("ab", "a-", Lead.FORKED, id="we edited it and they removed it"),
        pytest.param("a", "b", Lead.FORKED, id="each issued it differently"),
        pytest.param("b", "ab", Lead.NEITHER, id="we have their last version without its history"),
    ],
)
def test_whose_version_is_later(ours, theirs, lead):
    assert differences(register(ours), register(theirs))[PATH].lead is lead


@given(st.lists(st.tuples(st.integers(0, 1), st.sampled_from([*"abc-", "catch up"])), max_size=14))
def test_after_any_edits_catching_up_in_turn_leaves_no_difference(steps):
    offices, minutes = [register("a"), register("a")], iter(range(1, 100))

    def change(office, state):
        if office.lines[-1].digest != state.strip("-"):
            office.lines.append(line(state, next(minutes)))

    def catch_up(ours, theirs):
        """In a fork this office's file wins, and its next build enters that."""
        if difference := differences(ours, theirs).get(PATH):
            kept = ours.lines[-1].digest or "-"
            ours.lines.extend(theirs.lines[position] for position in difference.unseen)
            if difference.lead in (Lead.OURS, Lead.FORKED):
                change(ours, kept)
            assert not any(one.unseen for one in differences(ours, theirs).values())

    for which, step in steps:
        if step == "catch up":
            catch_up(offices[which], offices[1 - which])
        else:
            change(offices[which], step)
    catch_up(*offices)
    catch_up(*reversed(offices))
    assert differences(*offices) == {}
    assert register_digest(offices[0]) == register_digest(offices[1])


@pytest.mark.parametrize(("written_there", "lead"), [("x", Lead.OURS), ("z", Lead.FORKED)])
def test_a_version_that_nobody_edited_does_not_rival_an_edit(written_there, lead):
    first = line("a", 0)._replace(written="x")
    ours = PublishedRegister([first, line("b", 1)._replace(written="y")], {})
    theirs = PublishedRegister([first, line("c", 2)._replace(written=written_there)], {})
    assert differences(ours, theirs)[PATH].lead is lead
