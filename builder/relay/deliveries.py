"""The mails that are under way, each in a task of its own, and the connections that they use."""

from functools import partial

from builder.model.site import Settings
from builder.problems import HayamiError
from builder.relay.outbox import OwedMail
from builder.relay.smtp import FULL_WAITS, MailServer, Message
from builder.system.clock import Clock


class MailDelivery:
    """Its task touches nothing but this, so the queue needs no lock between threads."""

    def __init__(self, mail: OwedMail, server: MailServer, clock: Clock) -> None:
        self.mail, self.server = mail, server
        self.started, self.ended = clock.monotonic(), clock.event()
        self.failure: Exception | None = None
        self.announced = False  # staff have been told that it is slow

    def send(self, message: Message) -> None:
        try:
            self.server.send(message)
        except Exception as failure:
            self.failure = failure
        self.ended.set()

    @property
    def refusal(self) -> HayamiError | None:
        """Anything else is a fault of Hayami's, and is raised here, where it will be seen."""
        if self.failure is None or isinstance(self.failure, HayamiError):
            return self.failure
        raise self.failure


class Deliveries:
    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._idle: list[MailServer] = []
        self.under_way: dict[
            str, MailDelivery
        ] = {}  # by address, so that its mails keep their order

    def start(self, mail: OwedMail, message: Message, settings: Settings) -> MailDelivery:
        if any(server.settings != settings for server in self._idle):
            self.hang_up()
        server = self._idle.pop() if self._idle else MailServer(settings, FULL_WAITS)
        delivery = self.under_way[mail.address] = MailDelivery(mail, server, self._clock)
        self._clock.spawn(partial(delivery.send, message))
        return delivery

    def next_ended(self) -> MailDelivery | None:
        ended = next((one for one in self.under_way.values() if one.ended.is_set()), None)
        if ended:
            del self.under_way[ended.mail.address]
            if ended.failure:
                ended.server.close()
            else:
                self._idle.append(ended.server)
        return ended

    def wait(self, seconds: float) -> None:
        deadline = self._clock.monotonic() + seconds
        for delivery in self.under_way.values():
            delivery.ended.wait(max(deadline - self._clock.monotonic(), 0))

    def hang_up(self) -> None:
        """Closes the idle connections, which the server would drop unannounced."""
        while self._idle:
            self._idle.pop().close()
