"""Puts queries to a built site in Chromium, and counts the compressed bytes that each downloads."""

import gzip
import json
import mimetypes
import os
import queue
import subprocess
import tempfile
import threading
from collections import Counter
from dataclasses import dataclass
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import unquote, urlsplit

PAGE = b"<!doctype html><html lang=en><body><script>%s</script>"
INDEX_FOLDERS = ("search-index/", "pagefind/")


@dataclass(frozen=True)
class Outcome:
    links: list[str]
    milliseconds: float
    downloaded: int


@cache
def compressed_size(file: Path) -> int:
    return min(file.stat().st_size, len(gzip.compress(file.read_bytes(), 6)))


def run_trials(site: Path, engine: str, queries: list[str]) -> list[Outcome]:
    downloaded: Counter[int] = Counter()
    posted: queue.Queue[bytes] = queue.Queue()
    fixed = {
        "/": PAGE % Path(__file__).with_name("search_driver.js").read_bytes(),
        "/trials": json.dumps([{"engine": engine, "query": query} for query in queries]).encode(),
    }

    class Handler(BaseHTTPRequestHandler):
        def reply(self, body: bytes, kind: str) -> None:
            self.send_response(200)
            self.send_header("Content-Type", kind)
            self.end_headers()
            self.wfile.write(body)

        def do_GET(self) -> None:
            path = unquote(urlsplit(self.path).path)
            number, _, inside = path[1:].partition("/")
            if path in fixed:
                self.reply(fixed[path], "text/html")
            elif (site / inside).is_file():
                self.reply((site / inside).read_bytes(), mimetypes.guess_type(inside)[0] or "application/octet-stream")
                if inside.startswith(INDEX_FOLDERS):
                    downloaded[int(number)] += compressed_size(site / inside)
            else:
                self.send_error(404)

        def do_POST(self) -> None:
            posted.put(self.rfile.read(int(self.headers["Content-Length"])))
            self.reply(b"", "text/plain")

        def log_message(self, format: str, *args: object) -> None:
            pass

    with (
        ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server,
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile,
    ):
        threading.Thread(target=server.serve_forever, daemon=True).start()
        flags = ["--headless", "--disable-background-networking", "--remote-debugging-port=0"]
        # Chromium's sandbox does not run as root.
        flags += [f"--user-data-dir={profile}", *(["--no-sandbox"] if os.getuid() == 0 else [])]
        command = ["chromium", *flags, f"http://127.0.0.1:{server.server_port}/"]
        with subprocess.Popen(command, stderr=subprocess.DEVNULL) as browser:
            try:
                outcomes = json.loads(posted.get(timeout=60 + 3 * len(queries)))
            finally:
                browser.terminate()
                server.shutdown()
    return [Outcome(one["links"], one["milliseconds"], downloaded[number]) for number, one in enumerate(outcomes)]
