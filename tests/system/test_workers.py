"""Work that is spread over several processes."""

import os
import signal
import sys
import time
from contextlib import closing
from multiprocessing import active_children, parent_process
from threading import Timer, main_thread

import pytest

from builder.problems import HayamiError
from builder.problems.language import Text
from builder.system.workers import Workers
from tests.agency import eventually

LABEL = Text("Work", "作業")


@pytest.fixture(params=[2, 4])
def workers(monkeypatch, request):
    monkeypatch.setattr(os, "cpu_count", lambda: request.param)
    with closing(Workers()) as workers:
        yield workers


def slowly_in_a_worker(item):
    is_worker = bool(parent_process())
    time.sleep(0.002 if is_worker else 0)
    return item, is_worker


def ending_a_worker(item):
    return os._exit(1) if parent_process() else item


@pytest.mark.parametrize(("count", "batch"), [(11, 1), (501, 3), (2001, 40)])
def test_results_from_here_and_from_the_workers_come_whole_and_in_order(workers, count, batch):
    results = list(workers.map(LABEL, slowly_in_a_worker, range(count), batch))
    assert [item for item, _ in results] == list(range(count))
    assert {is_worker for _, is_worker in results} == {False, True}


def test_workers_start_before_their_results_are_asked_for(workers, tmp_path):
    folders = [tmp_path / str(number) for number in range(11)]
    workers.map(LABEL, os.mkdir, folders, 1)
    eventually(folders[1].exists)
    assert not folders[-1].exists()


def test_few_results_are_held_while_a_worker_is_awaited(workers, tmp_path):
    results = workers.map(LABEL, os.mkdir, [tmp_path / str(number) for number in range(500)], 1)
    for given, _ in enumerate(results, 1):
        assert len(os.listdir(tmp_path)) - given < 50


def test_a_worker_that_is_ended_is_reported_in_words(workers):
    with pytest.raises(HayamiError, match="processes was ended"):
        list(workers.map(LABEL, ending_a_worker, range(11), 1))


def lingering_in_a_worker(item):
    time.sleep(0.2 if parent_process() else 0)


def test_ctrl_c_while_the_workers_end_is_heard_once_they_have(workers):
    workers.map(LABEL, lingering_in_a_worker, range(11), 1)
    started = active_children()
    ctrl_c = Timer(0.05, signal.pthread_kill, [main_thread().ident, signal.SIGINT])
    with pytest.raises(KeyboardInterrupt):
        ctrl_c.start()
        workers.close()
        ctrl_c.join()
    assert started and not any(worker.is_alive() for worker in started)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux lets a pipe be widened")
def test_the_pools_pipes_are_widened(workers):
    """They are private to the pool, so a new Python could rename them without a word."""
    import fcntl

    list(workers.map(LABEL, abs, range(11), 1))
    for queue in (workers._pool._call_queue, workers._pool._result_queue):
        assert fcntl.fcntl(queue._reader, fcntl.F_GETPIPE_SZ) == 2**20
