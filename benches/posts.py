"""The posts that the benchmarks build: generated, or repeated from a folder of Markdown."""

import random
import re
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path

CATEGORIES = 20
FENCE = re.compile(r"^( *```+ *\w[^\n]*\n)( *)", re.MULTILINE)
HEADER = re.compile(r"\A(---|\+\+\+)\n.*?^\1\n+", re.MULTILINE | re.DOTALL)
CODE = """```rust
/// Counts each {0} in the list.
pub fn count_{1}(items: &[&str]) -> HashMap<String, usize> {{
    let mut {0} = HashMap::new();
    for item in items.iter().filter(|item| item.len() > {2}) {{
        *{0}.entry(format!("{1}-{{item}}")).or_insert(0) += 1;
    }}
    {0}
}}
```"""


@dataclass(frozen=True)
class Post:
    category: str
    slug: str
    title: str
    day: date
    tags: tuple[str, ...]
    body: str


def generated_bodies(count: int = 500) -> list[str]:
    """About 7 KB each, with headings, links, lists and usually some code."""
    rng = random.Random(0)
    words = ["".join(rng.choices("etaoinshrdlu", k=rng.randint(2, 9))) for _ in range(2000)]

    def text(length: int) -> str:
        return " ".join(rng.choices(words, k=length))

    def block() -> str:
        prose = f"{text(30)} *{text(2)}* [{text(3)}](https://example.org/{text(1)}) `{text(1)}` {text(25)}."
        items = "\n".join(f"- {text(9)}" for _ in range(4))
        code = CODE.format(text(1), text(1), rng.randint(1, 99))
        return rng.choices([prose, f"## {text(4)}", items, code], weights=[14, 3, 2, 1])[0]

    return ["\n\n".join(block() for _ in range(rng.randint(5, 35))) + "\n" for _ in range(count)]


def make_posts(corpus: Path | None, count: int) -> list[Post]:
    """Every body and code block gets a mark of its own, so that no repeat can come from a cache."""
    files = sorted(corpus.rglob("*.md")) if corpus else []
    if corpus and not files:
        raise SystemExit(f"there is no Markdown in {corpus}")
    bodies = [HEADER.sub("", file.read_text(encoding="utf-8")) for file in files] or generated_bodies()
    return [
        Post(
            category=f"cat{n % CATEGORIES}",
            slug=f"post-{n}",
            title=f"Post number {n}",
            day=date(2020, 1, 1) - timedelta(days=n // CATEGORIES * 2 + n % 2),
            tags=(f"tag{n % 7}", f"topic{n % 93}"),
            body=f"Copy {n}.\n\n" + FENCE.sub(rf"\1\2// {n}\n\2", bodies[n % len(bodies)]),
        )
        for n in range(count)
    ]
