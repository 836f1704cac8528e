import json
import subprocess
import sys

import numpy as np
import pytest

from optimizer.cli import cases_json
from optimizer.cli.main import main
from optimizer.models.design import design_at
from optimizer.models.registry import get_model, model_names
from optimizer.text import json_ready

TIE = """
from optimizer.models.inputs import Number, Word
from optimizer.models.model import Model
from optimizer.models.outputs import Advisory, Check, Limit, Output

def tie(p):
    R = p.A * 0.25
    limits = {"size": p.A <= 1000}
    return {"R": R, "u_yield": p.N / R, "u_fire": 0.0, "warn_thin": p.A < 100, "limits": limits}

MODEL = Model(
    name="tie",
    function=tie,
    inputs=[Number("N", "kN", "force", 50.0), Number("A", "mm2", "area", 400.0),
            Word("rule", "", "rule", "6.10a", choices=("6.10a", "6.10", "yes"))],
    outputs=[Output("R", "kN", "resistance")],
    checks=[Check("yield", "yielding"), Check("fire", "fire")],
    limits=[Limit("size", "A <= 1000 mm2")],
    advisories=[Advisory("thin", "The tie is thin.")],
    standing="A toy.",
)
"""


@pytest.fixture
def check(tmp_path, monkeypatch, capsys):
    """Runs the command in a folder with tie.py and the files given, for its exit code, output and errors."""
    monkeypatch.chdir(tmp_path)

    def check(arguments, **tables):
        (tmp_path / "tie.py").write_text(TIE)
        for name, text in tables.items():
            (tmp_path / f"{name}.csv").write_text(text, encoding="utf-8")
        monkeypatch.setattr(sys, "argv", ["verbund", "check", *arguments.split()])
        with pytest.raises(SystemExit) as ending:
            main()
        return ending.value.code or 0, *capsys.readouterr()

    return check


def words(text):
    return " ".join(text.split())


def test_a_passing_design_reads_as_a_note(check):
    code, out, _ = check("tie.py:MODEL N=72,5")
    assert code == 0
    for part in (
        "PASSES: yielding governs, at a utilisation of 0.725.",
        "N 72.5 kN force",
        "governs yielding",
        "Do not apply: u_fire.",
        "R 100 kN resistance",
        "A toy.",
    ):
        assert part in words(out)


@pytest.mark.parametrize(
    ("values", "part"),
    [
        ("A=80", "FAILS: yielding at 2.500."),
        ("A=80", "The tie is thin."),
        ("N=100.001", "FAILS: yielding at 1.001."),
        ("A=2000", "size: needs A <= 1000 mm2"),
        ("N=-1", "N must be a finite number above 0"),
    ],
)
def test_a_failing_design_exits_3_and_says_why(check, values, part):
    code, out, _ = check(f"tie.py:MODEL {values}")
    assert code == 3
    assert part in out
    assert "PASSES" not in out


@pytest.mark.parametrize("name", model_names())
def test_every_model_passes_with_its_defaults(check, name):
    code, out, _ = check(name)
    assert code == 0
    assert "PASSES" in out
    assert all(words(line) in words(out) for line in design_at(get_model(name)())["standing"])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("fibre_slap", "Did you mean 'fibre_slab'?"),
        ("fibre_slab dosge=40", "Did you mean 'dosage'?"),
        ("fibre_slab deck=hoddy", "Did you mean 'hody'?"),
        ("fibre_slab L=four", "L: 'four' is not a number"),
        ("fibre_slab L=4 L=5", "given twice"),
        ("fibre_slab L = 4", "not NAME=VALUE"),
        ("fibre_slab t.csv", "--cases t.csv"),
        ("fibre_slab --sections t.csv", "unknown fibre_slab table 'sections'"),
        ("fibre_slab --cases t.csv L=5", "has a column L"),
        ("fibre_slab --cases t.csv --json", "t.csv: cell B3 (row 3, column deck): unknown deck 'hoddy'"),
    ],
)
def test_a_wrong_request_exits_2_with_the_cure(check, arguments, message):
    code, out, err = check(arguments, t="L,deck\n4,hody\n4,hoddy\n")
    assert (code, out) == (2, "")
    assert message in err


def test_hints_go_to_standard_error(check):
    code, out, err = check("fibre_slab L=4000 f_eq_I=2 --json")
    assert (code, json.loads(out)["model"], json.loads(out)["inputs"]["L"]) == (3, "fibre_slab", 4000)
    assert "If you meant mm, write 4." in err
    assert "f_eq_I has no effect" in err


def test_own_tables_are_used(check):
    _, out, _ = check(
        "fibre_slab --fibre-table f.csv fibre_law=table dosage=30 --decks d.csv deck=own --json",
        f="dosage;f_eq_I;f_eq_II\n20;1,0;0,8\n40;1,6;1,2\n",
        d="id,h_p [cm],t_p,b_s,b_0,b_b,A_p,e,I_p,M_pa,f_yp,tau_u_Rd\n"
        "own,5.8,1,207,82,62,1400,33,6e5,7,350,80",
    )
    design = json.loads(out)
    assert design["derived"]["h_p"] == 58
    assert design["outputs"]["f_I"] == pytest.approx(1.3)


def test_cases_give_a_table_and_exit_0_though_some_fail(check):
    table = "id,A,rule,colour\nusual,,6.1,red\nthin,80,WAHR,red\n,2000,,red\n"
    code, out, err = check("tie.py:MODEL N=60 --cases t.csv", t=table)
    assert code == 0
    assert out.splitlines()[:6] == [
        "id     verdict  decided by     u_max  warnings",
        "usual  passes   yield          0.600",
        "thin   FAILS    yield          3.000  thin",
        "row 4  FAILS    limit: size    0.120",
        "",
        "3 cases: 1 passing, 2 failing.",
    ]
    assert all(part in out for part in ("needs A <= 1000 mm2", "The tie is thin.", "A toy."))
    assert err.count("colour") == 1


def test_cases_show_the_bars_that_a_pass_needs(check):
    table = "id,R_fire,A_s\ncold,0,\nhot,90,\ngiven,90,600\n"
    _, out, _ = check("slab L=3 h=160 --cases t.csv", t=table)
    header, cold, hot, given = (line.ljust(80) for line in out.splitlines()[:4])
    end = header.index("A_s") + 3
    # One bar of 16 mm (201.06 mm2) in ribs 207 mm apart is 971.3 mm2/m.
    assert [line[end - 8 : end].strip() for line in (cold, hot, given)] == ["", "972", ""]
    assert "a pass holds only if this much is built" in out


def test_cases_name_a_value_without_effect_in_its_row(check):
    table = "fibre_law,f_eq_I,f_eq_II\nclass,1.6,1.2\n,1.6,\n,,\n"
    _, _, err = check("fibre_slab --cases t.csv", t=table)
    assert "cell B3 (row 3, column f_eq_I): f_eq_I has no effect:" in words(err)
    assert "f_eq_II has no effect" not in words(err)


def test_cases_mark_the_passes_that_verify_nothing(check):
    table = "id,method,level,v_Ed\na,,,10\nb,grant,,10\nc,,mean,10\nd,grant,,9000\n"
    _, out, _ = check("stud --cases t.csv", t=table)
    assert [line.split()[1] for line in out.splitlines()[1:5]] == ["passes", "passes*", "passes*", "FAILS"]
    assert "1 case: The rib factor of Grant" in out


@pytest.mark.parametrize("design", ["stud method=grant v_Ed=10", "floor stud_method=grant"])
def test_a_pass_by_a_rule_for_comparison_says_so(check, design):
    assert "PASSES, FOR COMPARISON ONLY:" in check(design)[1]


def test_cases_as_json_equal_the_designs_one_by_one(check, monkeypatch):
    monkeypatch.setattr(cases_json, "CASES_PER_BLOCK", 4)
    rng, model = np.random.default_rng(2), get_model("fibre_slab")
    options = {
        "L": [None, -1.0, 10 / 3, 6.0],
        "deck": [None, "hody"],
        "E_cm": [None, 3e4],
        "dosage": [20, 55],
    }
    rows = [{name: it[rng.integers(len(it))] for name, it in options.items()} for _ in range(21)]
    lines = [f'"{at} % ü""",' + ",".join(str(it or "") for it in row.values()) for at, row in enumerate(rows)]
    _, out, _ = check("fibre_slab --cases t.csv --json", t="\n".join(["id," + ",".join(options), *lines]))
    cases = json.loads(out, parse_constant=pytest.fail)
    for at, (case, row) in enumerate(zip(cases, rows, strict=True)):
        design = json_ready(design_at(model(**row)))
        assert (case["id"], case["inputs"]) == (f'{at} % ü"', design["inputs"])
        assert case["outputs"] == pytest.approx(design["outputs"])


def test_check_starts_without_the_heavy_libraries(tmp_path):
    (tmp_path / "t.csv").write_text("L\n4\n")
    command = [
        sys.executable,
        "-X",
        "importtime",
        "-m",
        "optimizer",
        "check",
        "fibre_slab",
        "--cases",
        "t.csv",
    ]
    imports = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stderr.split()
    assert "numpy" in imports
    assert not {"pandas", "xarray", "dask", "scipy", "openpyxl"} & set(imports)
