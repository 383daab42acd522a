from tests.drafts import mark_issued, new, read_yaml
from tests.office import CITY, ROOT, gauge


def test_a_rising_river_is_not_worded_as_steady(office):
    office.write(
        "rivers/a.yaml",
        (ROOT / "content/rivers/nishiki-lower.yaml")
        .read_text("utf-8")
        .replace("overflow: 5.80, ", ""),
    )
    mark_issued(new(office, "--values", "5.35 5.50"))
    text = read_yaml(new(office, "--values", "5.75 6.10 6.45 6.80", at="02:10"))["stations"][0][
        "text"
    ]
    assert "さらに上昇" in text
    assert "直ちに" in text


def test_a_missing_reading_leaves_the_forecasts_heeded(office):
    assert read_yaml(new(office.river(), "--values", "上橋=欠測,4.2,5.1"))["level"] == "4"


def test_level_five_has_its_site_its_districts_and_jmas_sentence(office):
    office.river(
        {
            **gauge("上橋"),
            "municipalities": [{"code": CITY, "name": "東市", "districts": ["一", "二"]}],
        }
    )
    feared = read_yaml(new(office, "--values", "5.1"))
    assert (
        "青川では既に氾濫が発生している可能性があり、東市では浸水しているおそれ"
        in feared["stations"][0]["text"]
    )
    flags = ("--values", "5.1", "--overflow", "上橋=東市一（左岸）")
    for more, districts in (((), ["一", "二"]), (("--districts", "東市=二"), ["二"])):
        draft = read_yaml(new(office, *flags, *more))
        assert draft["headline"].endswith("氾濫が発生　氾濫発生箇所：青川東市一（左岸）")
        assert draft["overflows"][0]["municipalities"][0]["districts"] == districts


def test_the_special_and_the_emergency_bulletin(office):
    special = read_yaml(new(office.river(), "--values", "上橋=3.5,4.2", "--special"))
    assert (special["special"], "峠" in special["headline"]) == ("true", False)
    special = read_yaml(new(office, "--values", "上橋=3.5,4.2", "--rain-passed"))
    assert special["headline"] == "山口県の大雨は峠を越えたが、河川の増水、氾濫はこれから"
    brief = mark_issued(new(office, "--values", "上橋=4.2", "--emergency"))
    assert (brief["level"], "stations" in brief) == ("4", False)


COURSE = [
    ("2.1,2.5", 2, "氾濫注意水位に到達し"),
    (
        "2.2,2.5,2.9,3.5,4.5",
        2,
        "氾濫注意水位に到達し、今後、水位はさらに上昇",
    ),  # the crossing is beyond the horizon
    ("3.0,2.9", 2, "避難判断水位に到達したが"),
    ("2.9,3.5,4.0", 3, "今後、氾濫危険水位に到達する見込み"),
    ("3.1,3.3", 3, "避難判断水位に到達し、今後、水位はさらに上昇"),
    ("3.3,3.2", 3, "避難判断水位付近の水位が続く"),
    ("3.4,4.1", 3, "避難判断水位に到達し、今後、氾濫危険水位"),
    ("3.9,5.0", 4, "急激な水位の上昇"),
    ("4.0", 4, "氾濫危険水位に到達し、氾濫のおそれ"),
    ("欠測", 4, "氾濫危険水位付近の水位が続く"),
    ("5.0", 5, "氾濫しているおそれ"),
    ("5.1 --overflow 上橋=東市（左岸） --cause 越水", 5, "越水による氾濫が発生"),
    ("3.5", 5, "氾濫が発生中"),
    ("3.4 --flood-water", 5, "氾濫が続く"),
    ("3.2,3.0 --receded", 3, "氾濫危険水位を下回る"),
    ("2.8,2.5", 2, "避難判断水位を下回る"),
    ("1.9", 0, "氾濫注意水位を下回る"),
]


def test_drafts_follow_the_criteria_through_a_whole_flood(office):
    office.river()
    for serial, (words, level, headline) in enumerate(COURSE, 1):
        values, *flags = words.split()
        draft = mark_issued(new(office, "--values", f"上橋={values}", *flags, at=f"{serial}:10"))
        assert (draft["serial"], draft["level"]) == (str(serial), str(level)), words
        assert headline in draft["headline"]
    assert office.levels()[CITY] == 0
    assert read_yaml(new(office, "--values", "上橋=2.5", at="23:00"))["serial"] == "1"


def test_a_reading_without_thresholds_is_left_for_a_person_to_judge(office):
    draft = mark_issued(new(office.river(gauge("上橋", CITY, thresholds={})), "--values", "9.99"))
    assert (draft["level"], draft["stations"][0]["level"]) == ("", "要確認")
    office.build(status=1)


def test_the_horizon_is_the_rivers(office):
    assert (
        read_yaml(new(office.river(horizon_hours=6), "--values", f"上橋={COURSE[1][0]}"))["level"]
        == "3"
    )


def test_a_correction_takes_the_next_serial_and_a_note(office):
    office.copy(ROOT / "content/bulletins/shonai/2.xml").build()
    before = office.bulletin(2)
    mark_issued(new(office, "correction", "--note", "雨量を直しました。", at="12:30"))
    office.build()
    assert office.bulletin(3)["notice"].startswith("第2号を訂正します。雨量を直しました。")
    assert office.bulletin(3)["texts"] == before["texts"]
