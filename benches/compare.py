#!/usr/bin/env python3
"""Build one blog with plainsite, Zola and Hugo in turns, and compare time and peak memory.

    benches/compare.py --posts 10000 --plainsite target/dist/plainsite --zola zola --hugo hugo
    benches/compare.py --posts 10000 --plainsite target/dist/plainsite --baseline OLDER --scaffold

Figures are medians for the whole process. Only ratios within one run mean anything. Needs GNU time.
A ratio is to plainsite's time; that of baseline-scaffold is to scaffold's. With --baseline, both take its scaffold.
`--only diff` times `plainsite diff` after one edit, and is for no other program.
"""

import argparse
import re
import tempfile
from pathlib import Path

from posts import make_posts
from sites import SCENARIOS, Site, find_program, measure_in_turns, write


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--plainsite", metavar="PROGRAM", required=True)
    parser.add_argument("--baseline", metavar="PROGRAM", help="a second plainsite, to measure on the same sites")
    parser.add_argument("--zola", metavar="PROGRAM")
    parser.add_argument("--hugo", metavar="PROGRAM")
    parser.add_argument("--scaffold", action="store_true", help="also build with the scaffold, tags and --local")
    parser.add_argument("--no-search", action="store_true", help="also build the scaffold without its search")
    parser.add_argument("--corpus", type=Path, help="a folder of Markdown; by default, posts are generated")
    parser.add_argument("--posts", type=int, default=1000)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--only", nargs="+", choices=(*SCENARIOS, "diff"), default=SCENARIOS)
    parser.add_argument("--keep", type=Path, help="make the sites in this new folder and leave them")
    args = parser.parse_args()

    given = {
        "plainsite": args.plainsite,
        "baseline": args.baseline,
        "scaffold": args.scaffold and args.plainsite,
        "no-search": args.no_search and args.plainsite,
        "baseline-scaffold": args.scaffold and args.baseline,
        "zola": args.zola,
        "hugo": args.hugo,
    }
    programs = {name: find_program(path) for name, path in given.items() if path}
    posts = make_posts(args.corpus, args.posts)
    with tempfile.TemporaryDirectory() as scratch:
        top = args.keep or Path(scratch)
        made_by = programs.get("baseline", "")
        # Without this key, version 0.2.0 would leave out maths, notes and the rest of Markdown's options.
        configs = {"baseline": "plainsite_edition: 2\n"}
        sites = [Site(name, path, top / name, posts, made_by, configs.get(name, "")) for name, path in programs.items()]
        for site in sites:
            if site.name == "no-search":
                routes = site.root / "_src/routes.rhai"
                write(routes, re.sub(".*search: .*", "", routes.read_text(encoding="utf-8")))
            site.build()
        for scenario in args.only:
            medians = measure_in_turns(sites, scenario, args.runs)
            cells = []
            for name, (seconds, mib) in medians.items():
                reference = "scaffold" if name == "baseline-scaffold" else "plainsite"
                cells.append(f"{name} {seconds:7.3f} s {mib:4.0f} MiB {seconds / medians[reference][0]:5.2f}x")
            print(f"{scenario:9}", " | ".join(cells), flush=True)


if __name__ == "__main__":
    main()
