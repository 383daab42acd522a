"""The web server that the desk and the preview share."""

from builder.desk.server import Server, local_app
from tests.agency import eventually


def test_it_closes_when_a_last_response_has_just_woken_it(monkeypatch):
    server = Server(local_app("test"), 0)
    trigger = server._server.trigger
    pull = trigger._physical_pull

    def overtaken():
        pull()
        # The server's thread holds this lock while it runs what the pull has asked of it.
        eventually(lambda: trigger.lock.locked() or not server._thread.is_alive())
        pull()

    monkeypatch.setattr(trigger, "_physical_pull", overtaken)
    server.close()
    assert server._server.socket is None
