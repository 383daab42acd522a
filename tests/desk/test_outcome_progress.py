"""The screen that follows a record on its way to the public site."""

from builder.problems.language import Text
from builder.publishing.status import Status, StepStatus
from tests.office import flood, words
from tests.officer import SEND, Officer, open_desk


def test_an_earlier_sends_words_are_not_shown_for_a_page_that_is_still_to_be_built(
    office, monkeypatch
):
    office.river().issue(flood()).write("site.yaml", {"publish_command": SEND})
    busy = StepStatus(busy=True)
    status = Status(build=busy, send=busy, doing=Text("Sent.", "送信しました。"))
    with open_desk(office.folder) as (desk, app):
        monkeypatch.setattr(type(desk.publisher), "status", status)
        page = Officer(desk, app).go("/real/issued/bulletins/000.yaml").page
        monkeypatch.undo()
    _, building, sending, _ = map(words, page.xpath("//ol[@class='progress']/li"))
    assert building.endswith("作成しています") and sending.endswith("待っています")
