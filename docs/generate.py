"""Rewrite the tables at the end of each model's page from its declarations.

uv run python docs/generate.py [MODEL ...]
"""

import sys
from pathlib import Path

from optimizer.models.reference import reference_tables
from optimizer.models.registry import get_model, model_names

MARK = "<!-- The rest of this page is written by docs/generate.py. -->"


def page_path(name: str) -> Path:
    return Path(__file__).parent / "models" / f"{name}.md"


def table_row(cells) -> str:
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


def page(name: str) -> str:
    lines = [page_path(name).read_text(encoding="utf-8").partition(MARK)[0].rstrip(), "", MARK]
    for table in reference_tables(get_model(name)):
        lines += ["", f"## {table.title}", "", table_row(table.header), "|" + "---|" * len(table.header)]
        for first, *rest in table.rows:
            lines.append(table_row([f"`{first}`" if table.header[0] == "name" else first, *rest]))
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    for model_name in sys.argv[1:] or model_names():
        page_path(model_name).write_text(page(model_name), encoding="utf-8", newline="\n")
