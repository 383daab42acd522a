from tests.office import AREA, CITY, SOON, flood


def test_the_revision_follows_the_content_and_not_the_build(office):
    def revisions(now=SOON):
        office.build(now=now)
        names = ("latest.json", f"rivers/{AREA}/latest.json", f"municipalities/{CITY}/status.json")
        return [office.json(name)["revisions"][-1] for name in names]

    seen = []
    office.river()
    for record in (flood(1, 2), flood(1, 4), flood(1, 4, notice="注意")):
        office.write("bulletins/a.yaml", record)
        seen += revisions()
    assert revisions("2026-07-11 12:00") == seen[-3:]
    assert len({*seen, *revisions("2026-07-20 12:00")}) == 12
