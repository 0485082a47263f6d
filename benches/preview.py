#!/usr/bin/env python3
"""Time the preview from a body edit to its reload message, and watch its memory (on Linux).

benches/preview.py --plainsite target/release/plainsite --posts 1000 --edits 1000
"""

import argparse
import socket
import statistics
import subprocess
import tempfile
import time
from pathlib import Path
from typing import BinaryIO

from posts import make_posts
from sites import Site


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


def resident_mib(pid: int) -> float:
    return int(Path(f"/proc/{pid}/status").read_text().split("VmRSS:")[1].split()[0]) / 1024


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--plainsite", type=Path, required=True)
    parser.add_argument("--corpus", type=Path, help="a folder of Markdown; by default, posts are generated")
    parser.add_argument("--posts", type=int, default=1000)
    parser.add_argument("--edits", type=int, default=50)
    args = parser.parse_args()

    program = str(args.plainsite.absolute())
    with tempfile.TemporaryDirectory() as scratch:
        site = Site("plainsite", program, Path(scratch), make_posts(args.corpus, args.posts))
        command = [program, "serve", "--port", "0"]
        with subprocess.Popen(
            command, cwd=scratch, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
        ) as server:
            try:
                assert server.stdout
                tab = open_tab(server.stdout.readline().split("/")[2])
                next_message(tab)
                delays: list[float] = []
                memory: list[float] = []
                for _ in range(args.edits):
                    start = time.perf_counter()
                    site.change("body")
                    if b'"errors":[]' not in next_message(tab):
                        raise SystemExit("the build failed")
                    delays.append((time.perf_counter() - start) * 1000)
                    memory.append(resident_mib(server.pid))
            finally:
                server.terminate()
    tenth = max(1, args.edits // 10)
    print(f"edit to reload: median {statistics.median(delays):.0f} ms, slowest {max(delays):.0f} ms")
    first, last = statistics.median(memory[:tenth]), statistics.median(memory[-tenth:])
    print(f"memory: {first:.0f} MiB over the first tenth of the edits, {last:.0f} MiB over the last")


if __name__ == "__main__":
    main()
