#!/usr/bin/env python3
"""Check that what people write in every page scales: build N and 10 × N small posts with each idiom.

    benches/idioms.py --plainsite target/dist/plainsite --posts 1000

Each cell gives the small site, the large site and their ratio, which should be at most 12. Times are medians.
"""

import argparse
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path

from idiom_list import IDIOMS, Idiom
from sites import find_program, write

GROWTH = 10
TARGET = 12
TAGS = 20
PAGES_IN_SECTION = 20
ROUTES = """
site.route(#{ url_pattern: "<slug>.html", template: "post.html", data: site.data.all_posts });
site.route(#{ url_pattern: "tags/<slug>.html", template: "tag.html", data: site.data.all_posts.group_by("tags") });
"""


@dataclass(frozen=True)
class Figures:
    cold_seconds: float
    edit_seconds: float
    cache_bytes: int


def post_id(idiom: Idiom, number: int) -> str:
    section = f"section-{number // PAGES_IN_SECTION}/" if idiom.is_manual else ""
    return f"{section}post-{number}"


def write_post(root: Path, idiom: Idiom, number: int, body: str) -> None:
    header = [
        f"title: Post {number}",
        f"date: {date(2020, 1, 1) - timedelta(days=number)}",
        f"tags: [tag{number % TAGS}]",
        # Out of step with the dates, so that sorting has work to do.
        f"rank: {number * 7919 % 10007}",
    ]
    write(root / f"_src/data/{post_id(idiom, number)}.md", "\n".join(["---", *header, "---", body, ""]))


def write_site(program: str, root: Path, idiom: Idiom, posts: int) -> None:
    for number in range(posts):
        write_post(root, idiom, number, f"Text {number}.")
    if idiom.is_manual:
        subprocess.run([program, "init", "--docs", root], capture_output=True, check=True)
        return
    source = root / "_src"
    write(source / "routes.rhai", idiom.routes or ROUTES)
    write(source / "templates/post.html", "<h1>{{ title }}</h1>{{ content }}" + idiom.template)
    write(source / "templates/tag.html", "<h1>{{ name }}</h1>")
    write(source / "_data/views.yml", "".join(f"post-{number}: {{ count: {number} }}\n" for number in range(posts)))
    if idiom.extension:
        write(source / "extensions/idiom.rhai", idiom.extension)


def timed_build(program: str, root: Path, patience: float) -> float:
    command = [program, "build", "--dest", "public"]
    start = time.perf_counter()
    done = subprocess.run(command, cwd=root, capture_output=True, text=True, check=False, timeout=patience)
    seconds = time.perf_counter() - start
    if done.returncode:
        sys.exit(f"the build failed:\n{done.stderr[-2000:]}")
    return seconds


def measure(program: str, idiom: Idiom, posts: int, runs: int, patience: float) -> Figures:
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch)
        write_site(program, root, idiom, posts)
        cold_times = []
        for _ in range(runs):
            shutil.rmtree(root / ".plainsite", ignore_errors=True)
            shutil.rmtree(root / "public", ignore_errors=True)
            cold_times.append(timed_build(program, root, patience))
        cache_bytes = sum(file.stat().st_size for file in (root / ".plainsite").rglob("*") if file.is_file())

        edited = posts // 2
        edit_times = []
        for run in range(runs):
            mark = f"Edit {run}."
            write_post(root, idiom, edited, mark)
            edit_times.append(timed_build(program, root, patience))
            if mark not in (root / f"public/{post_id(idiom, edited)}.html").read_text(encoding="utf-8"):
                sys.exit(f"post-{edited}.html is stale after an edit")
    return Figures(statistics.median(cold_times), statistics.median(edit_times), cache_bytes)


def cell(small: float, large: float, unit: str) -> str:
    ratio = large / small
    flag = "!" if ratio > TARGET else " "
    return f"{small:6.0f} {large:7.0f} {unit} {ratio:5.1f}x{flag}"


def row(small: Figures, large: Figures) -> str:
    cold = cell(small.cold_seconds * 1000, large.cold_seconds * 1000, "ms")
    edit = cell(small.edit_seconds * 1000, large.edit_seconds * 1000, "ms")
    cache = cell(small.cache_bytes / 1024, large.cache_bytes / 1024, "KiB")
    return f"cold {cold} | edit {edit} | cache {cache}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--plainsite", metavar="PROGRAM", required=True)
    parser.add_argument("--posts", type=int, default=1000, help="the size of the small site")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--only", nargs="+", choices=IDIOMS, default=list(IDIOMS))
    parser.add_argument("--timeout", type=float, default=120, help="seconds after which a build is given up")
    args = parser.parse_args()

    program = find_program(args.plainsite)
    print(f"{args.posts} and {args.posts * GROWTH} posts; ! marks a ratio above {TARGET}")
    for name in args.only:
        try:
            small = measure(program, IDIOMS[name], args.posts, args.runs, args.timeout)
            large = measure(program, IDIOMS[name], args.posts * GROWTH, args.runs, args.timeout)
            result = row(small, large)
        except subprocess.TimeoutExpired:
            result = f"! a build took more than {args.timeout:g} s"
        print(f"{name:15} {result}", flush=True)


if __name__ == "__main__":
    main()
