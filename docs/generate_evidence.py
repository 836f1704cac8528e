"""Rewrite the figures of evidence.md from the shipped tests.

uv run python docs/generate_evidence.py
"""

from pathlib import Path

from optimizer.evidence.compare import validate
from optimizer.evidence.wording import (
    HEADER,
    LEGEND,
    by_series,
    cells,
    findings,
    series_heading,
    series_notes,
)
from optimizer.models.registry import model_names

PAGE = Path(__file__).parent / "evidence.md"
MARK = "<!-- The rest of this page is written by docs/generate_evidence.py. -->"


def table_row(row) -> str:
    return "| " + " | ".join(row).replace("*", "\\*") + " |"


def model_lines(name: str) -> list[str]:
    found = validate(name)
    lines = ["", f"## [`{name}`](models/{name}.md)", "", *(f"- {text}" for text in findings(found))]
    lines += [line for text in found.remarks for line in ("", text)]
    for series in by_series(found.comparisons):
        lines += ["", f"### {series_heading(series[0])}", "", table_row(HEADER)]
        lines += ["|---|" + "--:|" * (len(HEADER) - 2) + "---|", *(table_row(cells(it)) for it in series)]
        lines += ["", " ".join(series_notes(series))]
    if found.records:
        records = "; ".join(f"`{file}`, {why}" for file, why in found.records.items())
        lines += ["", f"Shipped but not compared: {records}."]
    return lines


def page() -> str:
    lines = [PAGE.read_text(encoding="utf-8").partition(MARK)[0].rstrip(), "", MARK]
    lines += ["", "## Reading the tables", "", LEGEND.replace("*", "\\*")]
    return "\n".join(lines + [line for name in model_names() for line in model_lines(name)]) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
