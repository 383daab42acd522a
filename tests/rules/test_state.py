from itertools import pairwise

from builder.rules.state import Doubt, State, highest, worst


def test_unknown_beats_calm_and_yields_only_to_a_level():
    assert [highest(n) for n in ([], [0], [0, None], [None, 2, 0], [3, 5])] == [0, 0, None, 2, 5]
    unread = State.of(5, (Doubt.UNREAD,))
    assert worst([State.of(3, (Doubt.OVERDUE,)), unread]) == (3, 5, ("unread", "overdue"))
    ranked = [
        unread,
        State(5, 5),
        State(2, 2),
        State.of(0, (Doubt.MISSING,)),
        State(0, 0, (Doubt.NOT_CARRIED,)),
        State(),
    ]
    assert all(a.urgency < b.urgency for a, b in pairwise(ranked))
