"""`run`, `show`, `models` and `new`, as a user types them."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from optimizer.models.registry import model_names
from optimizer.study.file import load_study
from optimizer.study.resolve import resolve

HEAVY = {"numpy", "pydantic", "xarray", "pandas", "zarr", "dask", "optuna", "scipy", "panel", "bokeh"}


def test_the_least_dosage_reads_like_a_note_and_show_repeats_it(verbund):
    ran = verbund("run", "least-dosage")
    order = [
        "Required residual strength class: F2.0/1.8",
        "dosage 55.5 kg/m3",
        "The dosage is an estimate",
        "With k_eff = 1 as published, in place of k_eff = 0.7: dosage = 48.2 kg/m3",
        "Proven optimum",
        "What stops it going lower: bending over the support",
        "u_frequency",
        "ec_fibre = 2.16",
        "warn_estimate",
        "no fire check",
        "maker's approval",
    ]
    places = [ran.words.index(text) for text in order]
    assert (ran.code, places) == (0, sorted(places))
    assert verbund("show", "least-dosage.zarr").out == ran.out
    assert verbund("check", "fibre_slab", "dosage=55.5").code == 0
    assert verbund("check", "fibre_slab", "dosage=55.4").code == 3
    assert verbund("run", "least-dosage").code == 2


@pytest.mark.parametrize("job", ['[optimise]\nminimise = "dosage"', "[sweep]"])
def test_no_passing_design_exits_3_with_the_nearest_miss(verbund, job):
    Path("s.toml").write_text(f'model = "fibre_slab"\n[fixed]\nL = 4.5\n[vary]\ndosage = [40, 60]\n{job}')
    ran = verbund("run", "s.toml")
    assert ran.code == 3
    for text in (
        "NO DESIGN PASSES",
        "Nearest miss: it FAILS",
        "Blocked by bending over the support",
        "L at 4.0",
    ):
        assert text in ran.words
    shown = verbund("show", "s.zarr", "--json")
    assert (shown.code, shown.json["feasible"], shown.json.get("best")) == (3, 0, None)


@pytest.mark.parametrize("name", model_names())
def test_every_model_is_described_and_has_a_sound_study_to_start_from(verbund, name):
    assert name in verbund("models").out
    assert "Standing" in verbund("models", name).out
    assert verbund("new", name).code == 0
    assert resolve(load_study(f"{name}.toml")).model.name == name
    assert verbund("new", name).code == 2


def test_the_catalogues_and_shipped_studies_are_listed(verbund):
    assert "IPE 330" in verbund("models", "sections").out
    decks = {row["id"]: row["models"] for row in verbund("models", "decks", "--json").json}
    assert sorted(decks["comflor_46_090"]) == ["beam", "stud"]
    assert "least-dosage" in verbund("new").out


@pytest.mark.parametrize(
    ("arguments", "meant"),
    [("run least-dosge", "least-dosage"), ("models fibreslab", "fibre_slab"), ("new bean", "beam")],
)
def test_a_misspelt_name_gets_a_suggestion(verbund, arguments, meant):
    ran = verbund(*arguments.split())
    assert ran.code == 2
    assert f"Did you mean '{meant}'" in ran.err


def test_help_imports_nothing_heavy():
    ran = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "optimizer", "--help"], capture_output=True, text=True
    )
    assert "dashboard" in ran.stdout
    assert not HEAVY & {line.rpartition("|")[2].strip() for line in ran.stderr.splitlines()}


@pytest.mark.parametrize("encoding", ["ascii", "cp850"])
def test_a_console_that_is_not_utf8(tmp_path, encoding):
    study = 'title = "Decke η"\nmodel = "fibre_slab"\n[vary]\nh = [170, 180]\n[sweep]'
    (tmp_path / "Übung 1.toml").write_text(study, encoding="utf-8")
    command = [sys.executable, "-m", "optimizer", "run", "Übung 1.toml"]
    ran = subprocess.run(
        command, cwd=tmp_path, capture_output=True, env=os.environ | {"PYTHONIOENCODING": encoding}
    )
    assert ran.returncode == 0
    assert ran.stdout.startswith(b"Decke ?")
    assert b"####" in ran.stdout
