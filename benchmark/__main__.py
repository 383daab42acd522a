"""usage: python -m benchmark [cold] [reissue] [browser] [desk]   (all by default)"""

import contextlib
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from functools import partial
from pathlib import Path

import psutil

from benchmark import rivals
from benchmark.desk import desk_of
from benchmark.sites import HAYAMI, Site, timed
from benchmark.watching import feed_for, watching
from builder.system.cache import cache_folder

ROUNDS = 5
FLOOR = [sys.executable, str(Path(__file__).with_name("floor.py"))]


def report(work, ours, theirs, target=None):
    ours, theirs = statistics.median(ours), statistics.median(theirs)
    ratio = ours / theirs
    verdict = f"{target:g} | {'met' if ratio <= target else 'MISSED'}" if target else " | "
    print(f"| {work} | {ours:.2f} s | {theirs:.2f} s | {ratio:.2f} | {verdict} |", flush=True)


def peak_memory(command):
    """The largest sum, over the build and its workers, of resident memory in MB."""
    process, peak = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL), 0
    while process.poll() is None:
        try:
            peak = max(
                peak, sum(p.memory_info().rss for p in (process, *process.children(recursive=True)))
            )
        except psutil.NoSuchProcess:
            continue
        time.sleep(0.05)
    assert process.returncode == 0
    return peak / 1e6


def in_turns(*timers):
    """Each timer's times. They take turns, because a shared machine's speed drifts within minutes."""
    times = [[] for _ in timers]
    for _ in range(ROUNDS):
        for timer, of_timer in zip(timers, times, strict=True):
            wait_until_idle()
            of_timer.append(timer())
    return times


def wait_until_idle():
    """A running Hayami goes on to print the table, which would slow whatever is timed next."""
    deadline = time.monotonic() + 60
    while psutil.cpu_percent(1) > 10:
        assert time.monotonic() < deadline, "The machine is busy."


def afresh(timer, *folders):
    for folder in folders:
        shutil.rmtree(folder, ignore_errors=True)
    return timer()


def one_new(site, form="xml"):
    site.add(form)
    return site.build("--no-browser")


def cold_builds(work):
    site = Site(work / "cold", 335, 2_000)
    build = partial(site.build, "--no-browser")
    build()
    rivals.write_rivals(site.out, work / "hugo", work / "pelican")
    pelican = partial(timed, [sys.executable, "-m", "pelican", "content", "-q"], work / "pelican")
    hugo = partial(timed, [rivals.hugo_binary(), "--quiet"], work / "hugo")
    times = in_turns(
        partial(afresh, build, site.out, os.environ["HAYAMI_CACHE"]),
        partial(afresh, pelican, work / "pelican/output"),
    )
    report("Cold 2,000, `--no-browser` / Pelican", *times, 0.75)
    xml, yaml, full = in_turns(
        partial(one_new, site),
        partial(one_new, site, "yaml"),
        partial(afresh, hugo, work / "hugo/public"),
    )
    assert len(list(work.glob("hugo/public/bulletins/*/index.html"))) == 2_000
    report("One new on 2,000, `--no-browser` / Hugo's full build", xml, full, 1)
    report("The same as a YAML record / Hugo's full build", yaml, full, 1)
    site = Site(work / "200", 34, 200)
    ours, bare = site.build(), timed([*FLOOR, site.floor_job()])
    report("Cold 200 with charts and PDFs / a bare loop in one browser", [ours], [bare], 1.25)


def compare_sends(large, small):
    def send_one_new(site):
        site.add()
        return site.publish("--no-browser")

    of_large, of_small = in_turns(partial(send_one_new, large), partial(send_one_new, small))
    large_start, large_whole = zip(*of_large, strict=True)
    small_start, small_whole = zip(*of_small, strict=True)
    report("One new on 20,000 / on 2,000, to the start of sending", large_start, small_start, 1.5)
    report("The same, for the whole command", large_whole, small_whole)


def compare_with_windows(site, size):
    def one_new_reading_all():
        site.build_as_on_windows("--no-browser")  # so that its cache is as that path leaves it
        site.add()
        return site.build_as_on_windows("--no-browser")

    def one_new_by_times():
        site.build("--no-browser")
        return one_new(site)

    times = in_turns(one_new_reading_all, one_new_by_times)
    report(f"One new on {size}, reading every file as on Windows / not", *times, 1.5)


def files_changed_by_one_new(site):
    started = time.time()
    one_new(site)
    return site.files_changed_since(started)


def reissues(work):
    sizes = {
        "nine": (1, 9),
        "young": (1, 16),
        "old": (1, 640),
        "2k": (335, 2_000),
        "calm": (335, 2_000, 3),
        "typhoon": (335, 2_000, 150),
        "20k": (335, 20_000),
    }
    sites = {name: Site(work / name, *size) for name, size in sizes.items()}
    for name in ("2k", "20k"):
        sites[name].send_to_nowhere()
    memory = {name: peak_memory(site.command("--no-browser")) for name, site in sites.items()}
    changed = [files_changed_by_one_new(sites["typhoon"]) for _ in range(ROUNDS)]

    def times(*names):
        return in_turns(*(partial(one_new, sites[name]) for name in names))

    report("One new on 2,000 / on nine", *times("2k", "nine"), 2.5)
    compare_sends(sites["20k"], sites["2k"])
    report("One new on a river with 640 earlier ones / with 16", *times("old", "young"), 1.3)
    report("One new with 150 of 335 areas in force / with 3", *times("typhoon", "calm"), 1.5)
    compare_with_windows(sites["2k"], "2,000")
    compare_with_windows(sites["20k"], "20,000")
    sites["20k"].add()
    one = peak_memory(sites["20k"].command("--no-browser"))
    print(f"Memory on 20,000: {memory['20k']:.0f} MB cold, {one:.0f} MB for one new")
    print(f"Files changed by one bulletin with 150 areas in force (target 60): {changed}")


@contextlib.contextmanager
def serving(site):
    """Gives a function that adds a bulletin, and returns the seconds until it has its page and PDF."""
    preview = cache_folder(site.content) / "preview"
    shutil.copytree(cache_folder(site.out) / "blobs", cache_folder(preview) / "blobs")

    def arrive():
        page = preview / site.add() / "index.html"
        start = time.perf_counter()
        while not (page.exists() and b"bulletin.pdf" in page.read_bytes()):
            assert time.perf_counter() < start + 60
            time.sleep(0.01)
        return time.perf_counter() - start

    command = [*HAYAMI, "serve", "--content", site.content, "--port", "0"]
    with psutil.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        try:
            next(line for line in server.stdout if b"Ctrl+C" in line)
            threading.Thread(target=server.stdout.read, daemon=True).start()
            yield arrive
        finally:
            server.terminate()


def with_browser(work):
    site = Site(work / "browser", 335, 2_000)
    with feed_for(site) as agency:
        time_with_browser(site, agency)


def time_with_browser(site, agency):
    site.build_with_blank_prints()
    ours, floors = [], []
    for _ in range(ROUNDS):
        folder = site.add()
        ours.append(site.until_its_pdf_is_sent(folder))
        floor = partial(timed, [*FLOOR, site.floor_job(folder)])
        floors.append(floor())
    report("One new on 2,000, until its PDF starts for the host / the floor", ours, floors, 1.1)
    print(f"Nothing changed, on 2,000: {site.build():.2f} s")
    with serving(site) as arrive:
        report("Arrival to page and PDF under `serve` / the floor", *in_turns(arrive, floor), 0.4)
    with watching(site, agency) as arrive:
        floors, one, thirty = in_turns(floor, partial(arrive, 1), partial(arrive, 30))
    (one, _), (thirty, pdfs) = zip(*one, strict=True), zip(*thirty, strict=True)
    report("Download to the start of sending, under `fetch --watch` / the floor", one, floors, 0.2)
    report("30 telegrams together / one", thirty, one, 4)
    print(f"PDFs in the first send that had all 30 pages: {pdfs}")


def at_the_desk(work):
    sizes = {"a prefecture's 300": (15, 300), "the nation's 2,000": (335, 2_000)}
    for number, (name, size) in enumerate(sizes.items()):
        site = Site(work / f"desk-{number}", *size)
        with desk_of(site) as issue:
            floor = partial(timed, [*FLOOR, site.floor_job(site.newest_folder())])
            report(f"発表する to the public folder, on {name} / the floor", *in_turns(issue, floor))


def main(chosen):
    with tempfile.TemporaryDirectory(prefix="hayami-benchmark-") as folder:
        os.environ |= {"HAYAMI_CACHE": str(Path(folder, "cache")), "HAYAMI_LANG": "en"}
        print(
            "| Work / yardstick | Hayami | Yardstick | Ratio | Target | |\n|---|---|---|---|---|---|"
        )
        parts = {
            "cold": cold_builds,
            "reissue": reissues,
            "browser": with_browser,
            "desk": at_the_desk,
        }
        for name, part in parts.items():
            if name in chosen or not chosen:
                part(Path(folder))


if __name__ == "__main__":
    main(sys.argv[1:])
