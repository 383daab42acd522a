from builder.publishing import delivery
from tests.scripted_sends import configure, read


def test_a_failed_send_is_retried_and_then_an_error(office, monkeypatch):
    monkeypatch.setattr(delivery, "_PAUSES", (0, 0))
    (configure(office.river()).folder / "fail").touch()
    assert "on the public site" not in office.build("--publish")
    assert read(office, "sends").split() == ["start", "start", "end"]
    office.write("site.yaml", {"publish_command": "exit 9"})
    assert "NOT on its host: the command ended with status 9" in office.build("--publish", status=1)
