from tests.agency import eventually
from tests.office import words


def test_the_last_step_tells_a_failed_send_and_makes_one_drill(office, officer):
    office.write("site.yaml", {"publish_folder": "gone"})
    for _ in range(2):
        officer.go("/real/setup/check")
        (button,) = officer.page.xpath("//*[@id='check']//button")
        officer.press(words(button), {"who": "当番A"})
        officer.desk.publisher.wait()
        eventually(
            lambda: not officer.go(officer.address).page.xpath("//*[@id='check']/@data-busy")
        )
        officer.desk.clock.passes(5)
    assert "まだ完了していません" in officer.text and "gone:見つかりません" in officer.text
    assert len(list(office.content.glob("bulletins/*/*"))) == 1
