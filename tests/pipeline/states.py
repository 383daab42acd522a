"""What a built site says of a municipality."""

from tests.office import CITY, ROOT


def published_state(office, code=CITY):
    town = office.json(f"municipalities/{code}/status.json")
    assert town["uncertain"] == bool(town["doubts"])
    return town["level"], town["last_known_level"], *town["doubts"]


DEMO = (ROOT / "content/bulletins/shonai/2.xml").read_text("utf-8")
