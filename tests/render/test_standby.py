"""What site.yaml says of the office's own network stays in the office."""

from tests.office import flood, snapshot


def test_no_command_folder_or_mail_setting_is_published(office):
    mail = {key: f"private-{key}" for key in ("server", "sender", "user")}
    keys = {key: f"private-{key}" for key in ("publish_folder", "alert_command")}
    keys |= {"mail": mail | {"alerts": ["private-and no address"]}}
    keys |= {"heartbeat": {"command": "private-beat"}, "publisher": "青川事務所"}
    office.river().issue(flood(1, 4)).write("site.yaml", keys)
    office.build()
    files = snapshot(office.folder / "site")
    assert "青川事務所".encode() in files["standby.json"]
    assert [path for path, data in files.items() if data and b"private-" in data] == []
