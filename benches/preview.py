#!/usr/bin/env python3
"""Time the preview from a body edit to the new page, and watch its memory (on Linux).

benches/preview.py --plainsite target/dist/plainsite --posts 1000 --edits 1000
"""

import argparse
import socket
import statistics
import subprocess
import tempfile
import time
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path
from typing import BinaryIO

from posts import make_posts
from sites import Site

# Seconds between a page and the next save.
PAUSE = 0.25


def open_tab(address: str) -> BinaryIO:
    host, port = address.split(":")
    connection = socket.create_connection((host, int(port)), timeout=60)
    upgrade = "Upgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA=="
    connection.sendall(f"GET /.plainsite/socket HTTP/1.1\r\nHost: {address}\r\n{upgrade}\r\n\r\n".encode())
    tab = connection.makefile("rb")
    while tab.readline().strip():
        pass
    return tab


def next_message(tab: BinaryIO) -> bytes:
    length = tab.read(2)[1]
    return tab.read(int.from_bytes(tab.read(2), "big") if length == 126 else length)


def fetch(address: str, path: str) -> str:
    with closing(HTTPConnection(address, timeout=60)) as connection:
        connection.request("GET", path)
        return connection.getresponse().read().decode()


def resident_mib(pid: int) -> float:
    return int(Path(f"/proc/{pid}/status").read_text().split("VmRSS:")[1].split()[0]) / 1024


def time_edits(site: Site, edits: int, pause: float = PAUSE) -> tuple[list[float], list[float]]:
    """For each edit: the milliseconds from the save until the new page has been fetched, and the server's MiB."""
    command = [site.program, "serve", "--port", "0"]
    delays: list[float] = []
    memory: list[float] = []
    with subprocess.Popen(command, cwd=site.root, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            assert server.stdout
            address = server.stdout.readline().split("/")[2]
            tab = open_tab(address)
            next_message(tab)
            for _ in range(edits):
                time.sleep(pause)
                start = time.perf_counter()
                post, mark = site.change("body")
                next_message(tab)
                if mark not in fetch(address, f"/{post.category}/{post.slug}.html"):
                    raise SystemExit("the page is stale after the reload message")
                delays.append((time.perf_counter() - start) * 1000)
                memory.append(resident_mib(server.pid))
        finally:
            server.terminate()
    return delays, memory


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--plainsite", type=Path, required=True)
    parser.add_argument("--corpus", type=Path, help="a folder of Markdown; by default, posts are generated")
    parser.add_argument("--posts", type=int, default=1000)
    parser.add_argument("--edits", type=int, default=50)
    parser.add_argument("--pause", type=float, default=PAUSE, help="seconds before each save")
    args = parser.parse_args()

    with tempfile.TemporaryDirectory() as scratch:
        site = Site("plainsite", str(args.plainsite.absolute()), Path(scratch), make_posts(args.corpus, args.posts))
        delays, memory = time_edits(site, args.edits, args.pause)
    tenth = max(1, args.edits // 10)
    print(f"edit to page: median {statistics.median(delays):.0f} ms, slowest {max(delays):.0f} ms")
    first, last = statistics.median(memory[:tenth]), statistics.median(memory[-tenth:])
    print(f"memory: {first:.0f} MiB over the first tenth of the edits, {last:.0f} MiB over the last")


if __name__ == "__main__":
    main()
