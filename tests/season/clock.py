"""A clock that runs one task at a time, and jumps ahead when all of them wait."""

import heapq
import itertools
from datetime import timedelta

from greenlet import getcurrent, greenlet

from builder.system.clock import Clock


class Killed(BaseException):
    """Unwinds a task whose process has been killed."""


class Task:
    def __init__(self, process, flow):
        self.process, self.flow, self.ticket = process, flow, None


class FakeClock(Clock):
    """Its maker is the first task. `process` groups the tasks that a kill ends."""

    def __init__(self, start):
        self.start, self.seconds = start, 0.0
        self.running, self.tasks, self.killed = Task(None, getcurrent()), [], set()
        self.failures, self._first = [], getcurrent()
        self._queue, self._tickets = [], itertools.count()

    def now(self):
        return self.start + timedelta(seconds=int(self.seconds))

    def monotonic(self):
        return self.seconds

    def sleep(self, seconds):
        task = self.running
        if task.process not in self.killed:
            if seconds is not None:
                self.wake(task, seconds)
            self._next().switch()
        if task.process in self.killed:
            raise Killed

    def wake(self, task, after=0):
        task.ticket = next(self._tickets)
        heapq.heappush(self._queue, (self.seconds + after, task.ticket, task))

    def _next(self):
        while True:
            due, ticket, task = heapq.heappop(self._queue)
            if ticket == task.ticket:
                break
        self.seconds, self.running, task.ticket = max(due, self.seconds), task, None
        return task.flow

    def event(self):
        return Event(self)

    def spawn(self, task, process=None):
        def run(*_):
            try:
                if spawned.process not in self.killed:
                    task()
            except Killed:
                pass
            except BaseException as failure:
                self.failures.append(failure)
            self.tasks.remove(spawned)
            spawned.ticket = None
            spawned.flow.parent = self._next()  # a greenlet that ends frees all that it held

        spawned = Task(process or self.running.process, greenlet(run, self._first))
        self.tasks.append(spawned)
        self.wake(spawned)

    def kill(self, process):
        self.killed.add(process)
        for task in self.tasks:
            if task.process == process:
                self.wake(task)
        self.sleep(0)

    @property
    def dying(self):
        """A killed process cleans nothing up outside itself, though its tasks are unwound."""
        return self.running.process in self.killed


class Event:
    def __init__(self, clock):
        self._clock, self._set, self._waiting = clock, False, []

    def is_set(self):
        return self._set

    def set(self):
        self._set = True
        for task in self._waiting:
            self._clock.wake(task)

    def clear(self):
        self._set = False

    def wait(self, timeout=None):
        if not self._set:
            self._waiting.append(task := self._clock.running)
            try:
                self._clock.sleep(timeout)
            finally:
                self._waiting.remove(task)
        return self._set
