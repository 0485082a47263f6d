#!/usr/bin/env python3
"""Time a post of photos at the default three widths: from nothing, and with the output but no cache.

    benches/photos.py --plainsite target/dist/plainsite --photos FOLDER

The folder's JPEG files are used. Figures are medians for the whole process. Needs GNU time.
"""

import argparse
import shutil
import statistics
import tempfile
from pathlib import Path

from posts import make_posts
from sites import Site, find_program, write

ZOLA_ALBUM = """{%% for number in range(end=%d) %%}{%% for width in [480, 960, 1440] %%}
{%% set copy = resize_image(path="photos/" ~ number ~ ".jpg", width=width, op="fit_width", format="webp", quality=80) %%}
<img src="{{ copy.url }}">{%% endfor %%}{%% endfor %%}"""


def jpeg_files(folder: Path) -> list[Path]:
    photos = sorted(path for path in folder.iterdir() if path.suffix.lower() in (".jpg", ".jpeg"))
    if not photos:
        raise SystemExit(f"{folder} has no JPEG file")
    return photos


def copy_photos(photos: list[Path], folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for number, photo in enumerate(photos):
        shutil.copyfile(photo, folder / f"{number}.jpg")


def album_site(program: str, photos: list[Path], root: Path) -> Site:
    site = Site("scaffold", program, root, make_posts(None, 1))
    copy_photos(photos, root / "_src/data/album")
    write(root / "_src/data/album/index.md", "".join(f"![Photo]({number}.jpg)\n\n" for number in range(len(photos))))
    return site


def build_without(site: Site, deleted: tuple[str, ...], photos: list[Path]) -> tuple[float, float]:
    for name in deleted:
        shutil.rmtree(site.root / name, ignore_errors=True)
    figures = site.build()
    if len(list(site.root.glob("public/**/*.webp"))) != 3 * len(photos):
        raise SystemExit(f"{site.name} did not make three copies of each photo; are they all 1440 pixels wide?")
    return figures


def time_photos(plainsite: str, zola: str, photos: list[Path], runs: int, top: Path) -> tuple[float, float]:
    """The seconds that each takes from nothing, for the same widths, format and quality."""
    ours = album_site(plainsite, photos, top / "album")
    theirs = Site("zola", zola, top / "zola-album", make_posts(None, 1))
    copy_photos(photos, theirs.root / "photos")
    write(theirs.root / "templates/index.html", ZOLA_ALBUM % len(photos))
    deleted = (".plainsite", "public", "static")
    rounds = [[build_without(site, deleted, photos)[0] for site in (ours, theirs)] for _ in range(runs)]
    return statistics.median(row[0] for row in rounds), statistics.median(row[1] for row in rounds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--plainsite", metavar="PROGRAM", required=True)
    parser.add_argument("--photos", type=Path, required=True)
    parser.add_argument("--runs", type=int, default=3)
    args = parser.parse_args()

    photos = jpeg_files(args.photos)
    with tempfile.TemporaryDirectory() as scratch:
        site = album_site(find_program(args.plainsite), photos, Path(scratch, "site"))
        for scenario, deleted in (("cold", (".plainsite", "public")), ("no-cache", (".plainsite",))):
            figures = [build_without(site, deleted, photos) for _ in range(args.runs)]
            seconds, mib = (statistics.median(column) for column in zip(*figures))
            print(f"{scenario:9} {seconds:7.3f} s {mib:4.0f} MiB, {len(photos)} photos")


if __name__ == "__main__":
    main()
