"""Text stays text, limits hold, and no damage gives a traceback."""

import csv
import json
import os
import random
import re

import pytest
from lxml import etree, html

from tests.office import AREA, CITY, ROOT, flood, gauge, station

PAYLOAD = """=1+1<x-evil onx="1">'{{7*191}}{% x %}]]>--><!--screen-->"""


def poisoned(text):
    """Puts the payload into every free-text value of a YAML file."""
    keys = "title|publisher|headline|notice|location|address|contact|left|right|place|overview|alt|remarks|damage|port|english|response|site"
    text = re.sub(
        rf"(?m)^( *(?:- )?(?:{keys})): (?![|{{]).+$",
        lambda m: f"{m[1]}: {json.dumps(PAYLOAD)}",
        text,
    )
    return re.sub(
        "岩国市(?=[,\n])|錦川水系錦川中流部(?=\n)|南桑(?=\n)|岩国土木建築事務所(?=,)",
        lambda _: json.dumps(PAYLOAD),
        text,
    )


def test_markup_and_formulas_stay_text_in_every_output(office):
    for path in office.demonstration().content.rglob("*.yaml"):
        path.write_text(poisoned(path.read_text("utf-8")), "utf-8")
    office.write(
        "pages/x.md",
        f"# {PAYLOAD}\n{PAYLOAD} [a](javascript:x) [b](JaVa&#115;cript:x) ![c](https://a.example/c.png)",
    )
    office.build()
    seen = set()
    for path in office.out.rglob("*"):
        if path.suffix in (".html", ".xml", ".svg"):
            root = (html if path.suffix == ".html" else etree).fromstring(path.read_bytes())
            assert not root.xpath(
                "//*[local-name()='x-evil' or @onx] | //img[contains(@src, '//')]"
            ), path
            assert not [link for link in root.xpath("//@href") if link.lower().startswith("java")]
            text = "".join(root.itertext())
            assert "1337" not in text
            if PAYLOAD in text:
                seen.add(path.suffix)
    assert seen == {".html", ".xml", ".svg"}
    assert PAYLOAD in [town["name"] for town in office.json("status.json")["municipalities"]]
    cells = [
        c
        for row in csv.reader(office.one("status.csv").read_text("utf-8-sig").splitlines())
        for c in row
    ]
    assert f"'{PAYLOAD}" in cells
    assert not [cell for cell in cells if cell.startswith("=")]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"code": "../../x"}, "cannot be a code"),
        ({"code": "CON"}, "cannot be a code"),
        ({"links": [{"title": "a", "url": "javascript:alert(1)"}]}, "not a web address"),
    ],
)
def test_codes_and_links_are_refused_where_they_could_act(office, keys, message):
    office.write("rivers/a.yaml", {"code": "1", "name": "川"} | keys)
    assert message in office.build(status=1)


@pytest.mark.skipif(os.name != "posix", reason="needs resource limits")
def test_past_the_limits_comes_a_clear_refusal_under_a_cap(office):
    import resource

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (700_000_000,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (20, 20))

    telegram = (ROOT / "content/bulletins/shonai/1.xml").read_text("utf-8")
    laughs = "a0: &a0 [x, x]\n" + "".join(
        f"a{n}: &a{n} [*a{n - 1}, *a{n - 1}]\n" for n in range(1, 45)
    )
    files = {
        "size.yaml": (b"#" * 2_000_001, "2,000 kB"),
        "nesting.yaml": ("a: " + "[" * 100_000, "20 levels"),
        "laughs.yaml": (laughs, "100,000 values"),
        "aliases.yaml": ("a: &a x\nb: [" + "*a, " * 101 + "]", "100 aliases"),
        "stations.yaml": (flood(1, 2, *(station(f"橋{n}") for n in range(51))), "50 items"),
        "steps.yaml": (flood(1, 2, station("上橋", 2, *["1"] * 201)), "200 items"),
        "nesting.xml": ("<a>" * 100 + "</a>" * 100, "20 levels"),
        "steps.xml": (
            telegram.replace("<TimeDefines>", "<TimeDefines>" + "<TimeDefine/>" * 201),
            "200 time steps",
        ),
    }
    for name, (data, _) in files.items():
        office.write(f"bulletins/{name}", data)
    done = office.spawn("build", preexec_fn=cap)
    assert done.returncode == 1
    for name, (_, limit) in files.items():
        assert re.search(rf"{name}:\d+: error: .*limit of {limit}", done.stderr), name


def mutated(rng, data):
    lines = data.split(b"\n")
    at, other = rng.randrange(len(lines)), rng.randrange(len(lines))
    junk = rng.choice(
        [
            "",
            "0",
            "-1",
            "9" * 30,
            "[]",
            "{}",
            "[[1]]",
            "欠測",
            "調査中",
            "取消",
            "5",
            "2200-12-31 24:00",
            "1927-01-01 0:00",
        ]
    )
    match rng.randrange(7):
        case 0:
            return data[: rng.randrange(len(data))]
        case 1:
            position = rng.randrange(len(data))
            return data[:position] + bytes([rng.randrange(256)]) + data[position + 1 :]
        case 2:
            del lines[at]
        case 3:
            lines.insert(other, lines[at])
        case 4 if data.startswith(b"<"):
            root = etree.fromstring(data)
            victim = rng.choice(list(root.iter())[1:])
            victim.getparent().remove(victim)
            return etree.tostring(root, encoding="utf-8")
        case _:
            lines[at] = re.sub(rb"(?<=: ).*|(?<=>)[^<]+(?=<)", junk.encode(), lines[at], count=1)
    return b"\n".join(lines)


@pytest.mark.parametrize("seed", range(int(os.environ.get("HAYAMI_FUZZ_SEEDS", "2"))))
def test_damaged_records_give_an_error_or_a_site_and_never_a_traceback(office, seed):
    rng = random.Random(seed)
    files = {
        path: path.read_bytes()
        for path in sorted(office.demonstration().content.glob("[br]*/**/*.*ml"))
    }
    statuses = set()
    for _ in range(12):
        for path, data in files.items():
            path.write_bytes(
                mutated(rng, data)
                if rng.random() < (0.1 if "rivers" in path.parts else 0.7)
                else data
            )
        statuses.add(
            office.run(
                "build", "--out", office.out, "--no-browser", "--keep-going", status=None
            ).exit_code
        )
    assert statuses <= {0, 3}
    assert 3 in statuses


def test_a_rain_period_cannot_end_before_it_starts(office):
    period = {"start": "2026-07-10 2:00", "end": "2026-07-10 1:00", "amount": 1}
    office.river(gauge("上橋", CITY), code=AREA).issue(
        flood(1, rainfall={"basins": [{"name": "域", "periods": [period]}]})
    )
    assert "ends before it starts" in office.build(status=1)
