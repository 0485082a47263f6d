#!/usr/bin/env python3
"""Build one blog with plainsite, Zola and Hugo in turns, and compare time and peak memory.

    benches/compare.py --posts 10000 --plainsite target/release/plainsite --zola zola --hugo hugo

Figures are medians for the whole process. Only ratios within one run mean anything. Needs GNU time.
"""

import argparse
import shutil
import statistics
import tempfile
from pathlib import Path

from posts import make_posts
from sites import SCENARIOS, Site


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--plainsite", metavar="PROGRAM", required=True)
    parser.add_argument("--zola", metavar="PROGRAM")
    parser.add_argument("--hugo", metavar="PROGRAM")
    parser.add_argument("--scaffold", action="store_true", help="also build with the scaffold, tags and --local")
    parser.add_argument("--corpus", type=Path, help="a folder of Markdown; by default, posts are generated")
    parser.add_argument("--posts", type=int, default=1000)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--only", nargs="+", choices=SCENARIOS, default=SCENARIOS)
    parser.add_argument("--keep", type=Path, help="make the sites in this new folder and leave them")
    args = parser.parse_args()

    given = {
        "plainsite": args.plainsite,
        "scaffold": args.scaffold and args.plainsite,
        "zola": args.zola,
        "hugo": args.hugo,
    }
    programs = {name: shutil.which(path) or parser.error(f"no program {path}") for name, path in given.items() if path}
    posts = make_posts(args.corpus, args.posts)
    with tempfile.TemporaryDirectory() as scratch:
        top = args.keep or Path(scratch)
        sites = [Site(name, str(Path(path).absolute()), top / name, posts) for name, path in programs.items()]
        for site in sites:
            site.build()
        for scenario in args.only:
            rounds = [[site.measure(scenario) for site in sites] for _ in range(args.runs)]
            medians = [[statistics.median(figures) for figures in zip(*runs)] for runs in zip(*rounds)]
            cells = [
                f"{site.name} {seconds:7.3f} s {mib:4.0f} MiB {seconds / medians[0][0]:5.1f}x"
                for site, (seconds, mib) in zip(sites, medians)
            ]
            print(f"{scenario:9}", " | ".join(cells), flush=True)


if __name__ == "__main__":
    main()
