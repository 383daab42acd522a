from contextlib import closing

import pytest

from builder.relay import pauses, queue
from tests.relay.mail_server import MailServer, body, trusted_authority
from tests.relay.mailing import MailingOffice
from tests.relay.simulated import SimulatedOffice


@pytest.fixture
def authority(tmp_path, monkeypatch):
    return trusted_authority(tmp_path, monkeypatch)


@pytest.fixture
def server(authority, monkeypatch):
    """Mails reach it one at a time, however slow the machine. Overtaking is tested in simulation."""
    monkeypatch.setattr(queue, "_PATIENCE_SECONDS", 60)
    with closing(MailServer(authority)) as mail_server:
        yield mail_server


@pytest.fixture
def office(tmp_path, server, monkeypatch):
    monkeypatch.setattr(pauses, "_AFTER_FAILURE", (0.01, 0.01, 0.5))
    office = MailingOffice(tmp_path).river()
    office.settings(server)
    office.recipients(body("city"), body("police"))
    return office


@pytest.fixture
def simulated(tmp_path, monkeypatch):
    office = SimulatedOffice(tmp_path, monkeypatch)
    yield office
    office.queue.close()


@pytest.fixture
def city(simulated):
    simulated.recipients(body("city"))
    return simulated
