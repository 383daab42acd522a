from tests.notices import PNG, notice
from tests.office import flood


def test_attachments_can_be_added_to_a_bulletin_from_another_file(office):
    office.write("図/配置.png", PNG)
    office.river().issue(
        flood(1),
        notice(
            "attachments",
            attachments=[{"file": "図\\配置.png", "title": "配置図", "alt": "川の図"}],
        ),
    ).build()
    (image,) = office.page("bulletins/*/*/index.html").iter("img")
    assert image.get("alt") == "川の図"
    assert office.one(f"bulletins/*/*/{image.get('src')}").read_bytes() == PNG
