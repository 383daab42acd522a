from tests.sources.clean_record import CLEAN


def test_messages_are_japanese_under_a_japanese_locale_or_the_flag(office, monkeypatch):
    office.write("bulletins/a.yaml", CLEAN.replace("level: 4", "level: 7"))
    assert "警戒レベルとして読めません" in office.spawn("check", "--lang", "ja").stderr
    for name in ("HAYAMI_LANG", "LC_ALL", "LC_MESSAGES"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("LANG", "ja_JP.UTF-8")
    assert "対処" in office.check(status=1)
