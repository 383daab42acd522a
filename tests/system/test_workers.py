"""Work that is spread over several processes."""

import os
from contextlib import closing

import pytest

from builder.problems import HayamiError
from builder.problems.language import Text
from builder.system.workers import Workers
from tests.agency import eventually

LABEL = Text("Work", "作業")


@pytest.fixture
def workers(monkeypatch):
    monkeypatch.setattr(os, "cpu_count", lambda: 2)
    with closing(Workers()) as workers:
        yield workers


def test_shares_of_every_size_come_back_whole_and_in_order(workers):
    assert list(workers.map(LABEL, str, range(501), 3)) == list(map(str, range(501)))


def test_workers_start_before_their_results_are_asked_for(workers, tmp_path):
    folders = [tmp_path / str(number) for number in range(11)]
    workers.map(LABEL, os.mkdir, folders, 1)
    eventually(folders[0].exists)
    assert not folders[-1].exists()


def test_a_worker_that_is_ended_is_reported_in_words(workers):
    with pytest.raises(HayamiError, match="processes was ended"):
        list(workers.map(LABEL, os._exit, [1] * 11, 1))
