"""One generator's copy of the blog: editing it, and timing its builds."""

import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from datetime import date, timedelta
from pathlib import Path

from posts import Post
from tools import TOOLS

SCENARIOS = ("cold", "nothing", "body", "new-post", "template", "clone")


def write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")


def find_program(name: str) -> str:
    return str(Path(shutil.which(name) or sys.exit(f"no program {name}")).absolute())


class Site:
    """One tool's copy of the blog, committed to a git repository of its own."""

    def __init__(
        self, name: str, program: str, root: Path, posts: list[Post], made_by: str = "", config: str = ""
    ) -> None:
        """`made_by` is another program whose scaffold to take; `config` is added to plainsite's config."""
        self.name, self.program, self.root, self.tool = name, program, root, TOOLS[name]
        self.posts, self.edits = posts, 0
        if self.tool.scaffold:
            subprocess.run([made_by or program, "init", str(root)], check=True, capture_output=True)
            if not (root / self.tool.base_template).exists():
                subprocess.run([program, "eject", "base.html"], cwd=root, check=True, capture_output=True)
        for path, text in self.tool.files.items():
            write(root / path, text)
        if config:
            with (root / "_src/config.yml").open("a", encoding="utf-8") as file:
                file.write(config)
        for post in posts:
            self.save(post)
        if self.tool.section_file:
            for category in {post.category for post in posts}:
                write(root / self.tool.content / category / "_index.md", self.tool.section_file)
        write(root / ".gitignore", "/public\n")
        self.git("init", "-q")
        self.commit()

    def git(self, *args: str) -> None:
        settings = ["-c", "user.name=bench", "-c", "user.email=bench@example.com", "-c", "gc.auto=0"]
        subprocess.run(["git", *settings, *args], cwd=self.root, check=True)

    def commit(self) -> None:
        self.git("add", "-A")
        self.git("commit", "-q", "--allow-empty", "-m", "Edit posts")

    def clone(self) -> None:
        """Become a fresh clone with copies of the cache and the output, as on a CI machine."""
        old = self.root
        self.root = old.with_name(f"{self.name}-{self.edits}")
        subprocess.run(["git", "clone", "-q", "--no-local", old, self.root], check=True)
        for name in (".plainsite", "public"):
            if (old / name).exists():
                shutil.copytree(old / name, self.root / name)
        shutil.rmtree(old)

    def save(self, post: Post, extra: str = "") -> None:
        path = self.root / self.tool.content / post.category / f"{post.slug}.md"
        tags = f"tags: {', '.join(post.tags)}\n" if self.tool.scaffold else ""
        write(path, f"---\ntitle: {post.title}\ndate: {post.day}\n{tags}---\n{extra}{post.body}")

    def change(self, scenario: str) -> tuple[Post, str]:
        """Apply the scenario; return a post and text that its page must then hold."""
        self.edits += 1
        post, mark = self.posts[len(self.posts) // 2], f"mark{self.edits}x"
        if scenario == "cold":
            self.git("clean", "-qffdx")
        elif scenario == "body":
            self.save(post, f"{mark}\n\n")
        elif scenario in ("clone", "diff"):
            self.commit()
            self.build()
            self.save(post, f"{mark}\n\n")
            if scenario == "clone":
                self.commit()
                self.clone()
        elif scenario == "new-post":
            post = Post(post.category, mark, mark, date(2021, 1, 1) + timedelta(self.edits), post.tags, post.body)
            self.save(post)
        elif scenario == "template":
            base = self.root / self.tool.base_template
            write(base, re.sub(r"<body( id=\w+)?", f"<body id={mark}", base.read_text(encoding="utf-8")))
        return post, post.title if scenario in ("cold", "nothing") else mark

    def build(self) -> tuple[float, float]:
        return self.run(self.tool.args)

    def run(self, args: tuple[str, ...]) -> tuple[float, float]:
        """Seconds and peak MiB. GNU time measures memory: a direct child would inherit our peak."""
        with tempfile.NamedTemporaryFile("r") as peak:
            command = ["/usr/bin/time", "-f", "%M", "-o", peak.name, self.program, *args]
            start = time.perf_counter()
            done = subprocess.run(command, cwd=self.root, capture_output=True, text=True, check=False)
            seconds = time.perf_counter() - start
            if done.returncode:
                sys.exit(f"{self.name} failed:\n{done.stderr[-2000:]}")
            return seconds, int(peak.read()) / 1024

    def measure(self, scenario: str) -> tuple[float, float]:
        post, expected = self.change(scenario)
        os.sync()
        if scenario == "diff":
            return self.run(("diff",))
        result = self.build()
        stem = self.root / "public" / post.category / post.slug
        page = stem / "index.html" if stem.is_dir() else stem.with_suffix(".html")
        if expected not in page.read_text(encoding="utf-8"):
            sys.exit(f"{self.name}: {page} is stale after '{scenario}'")
        return result


def measure_in_turns(sites: list[Site], scenario: str, runs: int) -> dict[str, list[float]]:
    """Each site's median seconds and MiB. Every other round goes backwards, so that the order favours none."""
    figures: dict[str, list[tuple[float, float]]] = {site.name: [] for site in sites}
    for run in range(runs):
        for site in reversed(sites) if run % 2 else sites:
            figures[site.name].append(site.measure(scenario))
    return {name: [statistics.median(column) for column in zip(*rows)] for name, rows in figures.items()}
