"""Rewrites the generated blocks of the manual: python docs/generate.py

A block lies between `<!-- generated: MODULE ARGUMENT... -->` and `<!-- end -->`. Its text is what
`table(ARGUMENT...)` in docs/tables/MODULE.py returns.
"""

import re
import runpy
from pathlib import Path

DOCS = Path(__file__).resolve().parent
_BLOCK = re.compile(r"(<!-- generated: (.+?) -->\n).*?(<!-- end -->)", re.DOTALL)


def pages() -> list[Path]:
    return [DOCS.parent / "README.md", *sorted(DOCS.glob("*.md"))]


def refreshed(text: str) -> str:
    def block(match: re.Match[str]) -> str:
        module, *arguments = match[2].split()
        table = runpy.run_path(str(DOCS / "tables" / f"{module}.py"))["table"]
        return f"{match[1]}{table(*arguments).strip()}\n{match[3]}"

    return _BLOCK.sub(block, text)


if __name__ == "__main__":
    for page in pages():
        page.write_text(refreshed(page.read_text("utf-8")), "utf-8", newline="\n")
