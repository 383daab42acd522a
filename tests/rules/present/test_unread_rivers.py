from tests.office import flood, gauge
from tests.records import OTHER
from tests.states import sure, unknown


def test_a_river_file_gone_bad_leaves_its_published_level_in_doubt_and_no_other(evidence):
    evidence.river(gauge("白橋", "35999"), code=OTHER, name="白川").issue(flood(1, 5)).publish()
    evidence.river(form="x").publish()
    assert (evidence.state(), evidence.state("35999")) == (unknown("unread", last_known=5), sure(0))
