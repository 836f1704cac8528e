"""An exported table, fed back to `verbund check --cases`, gives the same verdicts."""

import shlex
from pathlib import Path

import numpy as np
import pytest

import optimizer
from optimizer.models.registry import get_model
from optimizer.results.export import export
from tests.engine.toys import between, toy
from tests.results.export.reading import FORMS, records

FIBRE = {"model": "fibre_slab", "fixed": {"q_k": 2.125, "L": 3.5, "k_eff": 0.9}}
DOSAGE = {"dosage": between(20, 60)}
STUDIES = {
    "grid": FIBRE | {"vary": {"h": [100, 160, 200], "g_k": [1.125, 4], "dosage": [25, 60]}, "sweep": {}},
    "samples": {
        "model": "slab",
        "fixed": {"g_k": 2.25},
        "vary": {"L": between(2, 6), "h": between(110, 220), "deck": "*"},
        "sweep": {"samples": 64},
    },
    "optimum": {
        "model": "beam",
        "fixed": {"L": 9},
        "vary": {"section": "IPE *", "n_r": [1, 2]},
        "optimise": {"minimise": "m_steel"},
    },
    "front": FIBRE
    | {"vary": {"h": [140, 160, 200], "dosage": [30, 45, 60]}, "optimise": {"minimise": ["h", "dosage"]}},
    "table": FIBRE
    | {"for_each": {"g_k": [1, 9], "h": [140, 180]}, "vary": DOSAGE, "optimise": {"minimise": "dosage"}},
    "sobol": FIBRE
    | {"vary": DOSAGE | {"h": between(130, 200)}, "sensitivity": {"of": "u_max", "samples": 16}},
    "local": FIBRE
    | {
        "vary": DOSAGE | {"f_ck": [20, 40], "E_cm": [3000, 30000], "deck": ["shr51", "hody"]},
        "sensitivity": {"of": "u_max", "method": "local", "samples": 7},
    },
    "scatter": FIBRE
    | {"vary": {"dosage": {"dist": "normal", "mean": 45, "sd": 12}}, "scatter": {"samples": 64}},
}


@pytest.fixture(scope="module", params=STUDIES)
def result(request, tmp_path_factory):
    study = optimizer.Study(**STUDIES[request.param])
    result = optimizer.run(study, tmp_path_factory.mktemp("kinds") / "result.zarr")
    assert result.kind == request.param
    return result


def written(result, form):
    export(result, Path(form[0]), decimal_comma=len(form) > 1)
    return form[0]


def assert_same_verdicts(verbund, model, file, *more, verdict="feasible"):
    rows, ran = records(file), verbund("check", model, "--cases", file, "--json", *more)
    assert ran.code == 0, ran.err
    again = [it["outputs"] for it in ran.json]
    assert [float(it["id"]) for it in ran.json] == [it["id"] for it in rows]
    assert [it["feasible"] for it in again] == [it[verdict] for it in rows]
    for name in ("governing", "out_of_range"):
        assert [it[name] or None for it in again] == [it[name] for it in rows]
    finite = [(new["u_max"], old["u_max"]) for new, old in zip(again, rows, strict=True) if new["u_max"]]
    np.testing.assert_allclose(*np.transpose(finite), rtol=1e-6)
    return rows


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_every_kind_reads_back_in_every_form(verbund, result, form):
    rows = assert_same_verdicts(verbund, result.attributes["model"], written(result, form))
    stored = result.dataset.feasible.values.ravel()
    assert [it["id"] for it in rows if it["feasible"]] == np.flatnonzero(stored).tolist()
    assert 0 < stored.sum() < stored.size
    assert len(rows) == (stored.sum() if result.kind == "table" else stored.size)


@pytest.mark.parametrize("file", ["out.csv", "out.xlsx"])
def test_an_answer_alone_is_never_read_as_designs(verbund, result, file):
    """It lacks the fixed inputs, so its rows would be other designs."""
    if result.kind in ("grid", "samples"):
        with pytest.raises(optimizer.InputError, match="is a sweep"):
            export(result, Path(file), answer=True)
    else:
        export(result, Path(file), answer=True)
        assert verbund("check", result.attributes["model"], "--cases", file).code == 2


def test_requirements_and_utilisations_that_round_to_one(verbund, answer):
    """The two dosages lie just either side of the least that passes, and the dearer sheet is not wanted."""
    least = answer("fibre_slab", vary=DOSAGE, optimise={"minimise": "dosage"}).best["inputs"]["dosage"]
    vary = {"price_deck": [2, 3], "dosage": [least - 1e-6, least, 60]}
    result = answer("fibre_slab", vary=vary, require={"price_deck": {"max": 2}}, sweep={})
    assert (abs(result.dataset.u_max[:, :2] - 1) < 2e-7).all()
    for form in FORMS.values():
        rows = assert_same_verdicts(verbund, "fibre_slab", written(result, form), verdict="passes_checks")
        assert [it["passes_checks"] for it in rows] == [False, True, True] * 2
        assert [it["feasible"] for it in rows] == [False, True, True, False, False, False]
        for fails, passes in (rows[:2], rows[3:5]):
            assert passes["dosage [kg/m3]"] == least
            assert passes["u_max"] == passes["u_hogging"] == 1 < fails["u_max"] == fails["u_hogging"]


def test_a_failing_utilisation_never_reads_as_one(verbund, answer):
    result = answer(toy(lambda p: p.x, lambda p: p.x), vary={"x": [1, 1 + 1e-8]}, sweep={})
    rows = records(written(result, FORMS["csv"]))
    assert [(it["u_max"], it["u_a"]) for it in rows] == [(1, 1), (1.000001, 1.000001)]


def test_own_tables_travel_with_the_designs(verbund, answer, tmp_path):
    catalogue = get_model("fibre_slab").input["deck"].catalogue
    row = dict(catalogue.rows[catalogue.names.index("shr51")]) | {"id": "=Müller; 51", "note": 'a "b"'}
    quoted = ('"' + str(it).replace('"', '""') + '"' for it in row.values())
    (tmp_path / "d.csv").write_text(f"{','.join(row)}\n{','.join(quoted)}\n", encoding="utf-8")
    (tmp_path / "f.csv").write_text("dosage,f_eq_I,f_eq_II\n20,1.125,0.9\n60,3.125,2.6\n")
    answer(
        "fibre_slab",
        files={"decks": "d.csv", "fibre_table": "f.csv"},
        fixed={"fibre_law": "table"},
        vary={"deck": [row["id"], "hody"], "dosage": [20, 40, 60]},
        sweep={},
    )
    for form in FORMS.values():
        tables = shlex.split(verbund("export", "result", *form).err.rpartition("again, add ")[2])
        rows = assert_same_verdicts(verbund, "fibre_slab", form[0], *tables)
        assert len(tables) == 2
        assert {it["feasible"] for it in rows} == {True, False}


def test_a_table_written_in_the_study_travels_too(verbund, answer):
    fixed = {"fibre_law": "table", "fibre_table": [[20, 1.1, 0.9], [60, 3.1, 2.6]]}
    answer("fibre_slab", fixed=fixed, vary={"dosage": [20, 60]}, sweep={})
    verbund("export", "result", "out.csv")
    assert_same_verdicts(verbund, "fibre_slab", "out.csv", "--fibre-table", "out.own_fibre_table.csv")


def test_a_default_that_has_since_moved_is_written_out(verbund, answer):
    result = answer("fibre_slab", vary={"h": [160, 180]}, sweep={})
    metadata = result.path / "zarr.json"
    text, today = metadata.read_text(), get_model("fibre_slab").input["gamma_Q"]
    now = rf"\"meaning\": \"{today.meaning}\", \"help\": \"{today.help}\", \"default\": "
    metadata.write_text(text.replace(f"{now}{today.default}", f"{now}1.75"))
    verbund("export", "result", "out.csv")
    assert [it["gamma_Q"] for it in records("out.csv")] == [1.75, 1.75]


def test_an_export_never_replaces_the_studys_own_table(verbund):
    text = "dosage,f_eq_I,f_eq_II\n20,1,0.8\n60,2,1.8\n"
    Path("mix.csv").write_text(text)
    Path("s.toml").write_text(
        'model = "fibre_slab"\nfixed.fibre_law = "table"\nvary.dosage = [30, 60]\n'
        'files.fibre_table = "mix.csv"\n[sweep]\n'
    )
    verbund("run", "s.toml")
    ran = verbund("export", "s.zarr", "mix.csv")
    assert (ran.code, "[files]" in ran.err, Path("mix.csv").read_text()) == (2, True, text)
