from builder.pipeline import printing, update
from tests.agency import eventually
from tests.office import SOON, flood
from tests.scripted_sends import configure, on_host, read


def test_a_level_is_sent_before_its_pdf_and_that_before_the_other_pdfs(office, monkeypatch):
    def slow(_browser, renderer, jobs, done, _interrupted):
        eventually(lambda: '"sent"' in read(office, "logs/desk.jsonl"))
        assert on_host(office) == (4,)
        for name, view in jobs:
            if name == "hayamihyo/":
                eventually(lambda: list(office.folder.glob("host/bulletins/*/*/a.pdf")))
            group = renderer.render(view)
            files = group.files | {f"{name}a.pdf": b"%"}
            done(name, group._replace(files=files, undrawn={}, unprinted=None))
        return printing.PrintReport(None, {})

    monkeypatch.setattr(update, "print_groups", slow)
    configure(office.river().issue(flood(1, 4))).build("--publish", browser=True, now=SOON)
    assert read(office, "sends").split()[:4] == ["start", "end"] * 2
    assert list(office.folder.glob("host/hayamihyo/a.pdf"))
