#!/usr/bin/env python3
"""Print each figure that plainsite has a target for, beside that target (on Linux).

    benches/targets.py --plainsite target/dist/plainsite --zola zola --corpus POSTS --photos FOLDER

A speed is how many times faster than Zola's build into an empty folder, which takes its turns among the others.
Figures are medians for the whole process. Needs GNU time.
"""

import argparse
import statistics
import tempfile
from pathlib import Path

from photos import jpeg_files, time_photos
from posts import Post, make_posts
from preview import time_edits
from sites import Site, find_program, measure_in_turns

# By scenario: the speed of the site with Zola's templates, and of the scaffold.
SPEEDS: dict[str, dict[str, float]] = {
    "cold": {"plainsite": 6.5, "scaffold": 1.7},
    "nothing": {"plainsite": 150},
    "body": {"plainsite": 90, "scaffold": 30},
    "new-post": {"plainsite": 70, "scaffold": 15},
    "template": {"plainsite": 4},
}
MOST_MIB = 110
PHOTO_SPEED = 4
MOST_PREVIEW_MS = 50
MOST_GROWTH = 12
PARTS = ("builds", "photos", "preview", "growth")


def print_row(name: str, measured: str, figure: float, target: float, higher_is_better: bool) -> None:
    is_met = figure >= target if higher_is_better else figure <= target
    bound = "at least" if higher_is_better else "at most"
    print(f"{name:20} {measured:26} {figure:7.1f}  {bound:>8} {target:<4g} {'met' if is_met else 'MISSED'}", flush=True)


def builds(plainsite: str, zola: str, posts: list[Post], runs: int, top: Path) -> None:
    peer = Site("zola", zola, top / "zola", posts)
    sites = [
        Site("plainsite", plainsite, top / "plain", posts),
        Site("scaffold", plainsite, top / "scaffold", posts),
    ]
    cold = measure_in_turns([peer, *sites], "cold", runs)
    reference, peer_mib = cold["zola"]
    print(f"{'zola cold':20} {reference:.3f} s, {peer_mib:.0f} MiB", flush=True)
    for scenario, targets in SPEEDS.items():
        chosen = [site for site in sites if site.name in targets]
        medians = cold if scenario == "cold" else measure_in_turns(chosen, scenario, runs * 3)
        for name, target in targets.items():
            seconds = medians[name][0]
            print_row(f"{name} {scenario}", f"{seconds:.3f} s", reference / seconds, target, True)
    print_row("plainsite memory", "MiB, cold", cold["plainsite"][1], MOST_MIB, False)


def growth(plainsite: str, corpus: Path | None, count: int, runs: int, top: Path) -> None:
    small, large = [
        Site(name, plainsite, top / f"growth-{size}", make_posts(corpus, size))
        for name, size in (("plainsite", count), ("tenfold", count * 10))
    ]
    for scenario in ("cold", "body"):
        medians = measure_in_turns([small, large], scenario, runs)
        for what, unit, one, ten in zip(("time", "memory"), ("s", "MiB"), medians[small.name], medians[large.name]):
            print_row(f"tenfold {scenario} {what}", f"{one:.3g} to {ten:.4g} {unit}", ten / one, MOST_GROWTH, False)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--plainsite", metavar="PROGRAM", required=True)
    parser.add_argument("--zola", metavar="PROGRAM", required=True)
    parser.add_argument("--corpus", type=Path, help="a folder of Markdown; by default, posts are generated")
    parser.add_argument("--photos", type=Path, help="a folder of JPEG files; without it, that row is left out")
    parser.add_argument("--posts", type=int, default=10000)
    parser.add_argument("--runs", type=int, default=3, help="of a cold build; an edit gets three times as many")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    args = parser.parse_args()

    plainsite = find_program(args.plainsite)
    zola = find_program(args.zola)
    posts = make_posts(args.corpus, args.posts)
    with tempfile.TemporaryDirectory() as scratch:
        top = Path(scratch)
        if "builds" in args.only:
            builds(plainsite, zola, posts, args.runs, top)
        if "photos" in args.only and args.photos:
            ours, theirs = time_photos(plainsite, zola, jpeg_files(args.photos), args.runs, top)
            print_row("photos", f"{ours:.2f} s, Zola {theirs:.2f} s", theirs / ours, PHOTO_SPEED, True)
        if "preview" in args.only:
            delays, _ = time_edits(Site("plainsite", plainsite, top / "preview", posts), args.runs * 10)
            print_row("preview", f"ms, slowest {max(delays):.0f}", statistics.median(delays), MOST_PREVIEW_MS, False)
        if "growth" in args.only:
            growth(plainsite, args.corpus, args.posts, args.runs, top)


if __name__ == "__main__":
    main()
