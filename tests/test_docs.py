"""The manual stays true: its examples run, its links lead somewhere, and its tables are current."""

import re
import runpy
import shlex
from pathlib import Path

import pytest

import optimizer
from optimizer.models.registry import model_names
from optimizer.study.file import parse_study
from optimizer.study.resolve import resolve

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(\w+)(?: file=(\S+))?\n(.*?)^```", re.M | re.S)
MEANT_TO_FAIL = {"check fibre_slab L=3.6 g_k=2 q_k=3 h=160 dosage=40"}


def name_of(page):
    return page.relative_to(ROOT).as_posix()


@pytest.mark.parametrize("page", [it for it in PAGES if BLOCK.search(it.read_text("utf-8"))], ids=name_of)
def test_a_pages_examples_run_in_order(page, verbund):
    """A block marked `file=NAME` is saved under that name. The dashboard has its own tests."""
    names = {}
    for language, file, text in BLOCK.findall(page.read_text("utf-8")):
        if file:
            Path(file).write_text(text, encoding="utf-8")
        elif language == "python":
            exec(text, names)
        elif language == "toml" and re.search("^model = ", text, re.M):
            assert resolve(parse_study(text, Path("example.toml"))).variables
        elif language == "sh":
            for command in re.findall(r"^(?:uv run )?verbund (?!dashboard)(.*)", text, re.M):
                ran = verbund(*shlex.split(command, comments=True))
                assert ran.code == (3 if command in MEANT_TO_FAIL else 0), (command, ran.err)


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", page.read_text("utf-8")):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", it.lower()).replace(" ", "-") for it in headings]


def test_the_readme_links_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [name for name in map(name_of, PAGES[1:]) if f"({name})" not in readme] == []


@pytest.mark.parametrize("name", model_names())
def test_a_models_tables_are_current(name):
    generator = runpy.run_path(str(ROOT / "docs" / "generate.py"))
    assert generator["page_path"](name).read_text("utf-8") == generator["page"](name), "run docs/generate.py"


def test_the_public_names_are_the_documented_ones():
    table = (ROOT / "docs" / "python.md").read_text("utf-8")
    first_cells = " ".join(re.findall(r"^\| (`.*?) \|", table, re.M))
    assert sorted(re.findall(r"`(\w+)", first_cells)) == sorted(optimizer.__all__)
    assert all(getattr(optimizer, name).__doc__ for name in optimizer.__all__)
