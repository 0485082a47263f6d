#!/usr/bin/env python3
"""Time a post of photos at the default three widths: from nothing, and with the output but no cache.

    benches/photos.py --plainsite target/release/plainsite --photos FOLDER

The folder's JPEG files are used. Figures are medians for the whole process. Needs GNU time.
"""

import argparse
import shutil
import statistics
import tempfile
from pathlib import Path

from posts import make_posts
from sites import Site, find_program, write


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--plainsite", metavar="PROGRAM", required=True)
    parser.add_argument("--photos", type=Path, required=True)
    parser.add_argument("--runs", type=int, default=3)
    args = parser.parse_args()

    photos = sorted(path for path in args.photos.iterdir() if path.suffix.lower() in (".jpg", ".jpeg"))
    if not photos:
        parser.error(f"{args.photos} has no JPEG file")
    with tempfile.TemporaryDirectory() as scratch:
        site = Site("scaffold", find_program(args.plainsite), Path(scratch, "site"), make_posts(None, 1))
        album = site.root / "_src/data/album"
        write(album / "index.md", "".join(f"![Photo]({number}.jpg)\n\n" for number in range(len(photos))))
        for number, photo in enumerate(photos):
            shutil.copyfile(photo, album / f"{number}.jpg")
        for scenario, deleted in (("cold", (".plainsite", "public")), ("no-cache", (".plainsite",))):
            figures = []
            for _ in range(args.runs):
                for name in deleted:
                    shutil.rmtree(site.root / name, ignore_errors=True)
                figures.append(site.build())
            seconds, mib = (statistics.median(column) for column in zip(*figures))
            copies = list(site.root.glob("public/**/*.webp"))
            print(f"{scenario:9} {seconds:7.3f} s {mib:4.0f} MiB, {len(copies)} copies of {len(photos)} photos")


if __name__ == "__main__":
    main()
