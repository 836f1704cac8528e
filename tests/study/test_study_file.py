"""A wrong study exits 2 with its place, its cause and the cure; a sound one is read as it was meant."""

from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import optimizer
from optimizer.study.resolve import resolve

MODEL = 'model = "fibre_slab"\n'
VARY = "[vary]\nh = [160, 180]\n"
SWEEP = VARY + "[sweep]\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            'model = "fiber_slab"\n' + SWEEP,
            "line 1: model: unknown model 'fiber_slab'. Did you mean 'fibre_slab'",
        ),
        (SWEEP, "the key 'model' is missing"),
        (
            MODEL + VARY + '[optimize]\nminimise = "h"',
            "line 4: unknown key 'optimize'. Did you mean 'optimise'",
        ),
        (
            MODEL + VARY + '[optimise]\nminimize = "h"',
            "line 5: [optimise]: unknown key 'minimize'. Did you mean",
        ),
        (MODEL + VARY + '[optimise]\nminimise = "m_stel"', "Did you mean 'm_steel'"),
        (MODEL + VARY + '[optimise]\nminimise = "governing"', "is not a number"),
        (MODEL + VARY + '[optimise]\nminimise = "dosage"', "does not vary"),
        (MODEL + VARY + "[optimise]\n", "say what to minimise"),
        (MODEL + VARY, "exactly one of"),
        (MODEL + SWEEP + "[scatter]", "[sweep] and [scatter]"),
        (MODEL + "[sweep]", "nothing varies"),
        (MODEL + SWEEP + "samples = 0", "line 5: [sweep] samples: must be greater than or equal to 1"),
        (
            MODEL + SWEEP + "[fixed]\nqk = 3",
            "line 6: [fixed] qk: unknown fibre_slab input 'qk'. Did you mean 'q_k'",
        ),
        (MODEL + SWEEP + '[fixed]\nmethod = "plastik"', "Did you mean 'plastic'"),
        (MODEL + SWEEP + '[fixed]\nL = "4"', "must be a number in m"),
        (MODEL + SWEEP + "[fixed]\nL = nan", "is NaN"),
        (MODEL + SWEEP + "[fixed]\nL = [3, 4]", "Move a list or a range to [vary]"),
        (MODEL + SWEEP + "[fixed]\nh = 3", "under [fixed] too"),
        (MODEL + SWEEP + "[fixed]\nL = 7,5", "Write decimals with a point"),
        (MODEL + SWEEP + "[fixed]\ndeck = hody", "Put words in quotes"),
        (MODEL + SWEEP + "[fixed]\nL = " + "[" * 500, "nested"),
        (MODEL + SWEEP + "[for_each]\nL = [3, 4]", "belongs to [optimise]"),
        (MODEL + SWEEP + "[require]\nm_steel = 25", "Write { max = ... }"),
        (MODEL + SWEEP + "[require]\nm_steel = { maxi = 25 }", "Did you mean 'max'"),
        (MODEL + SWEEP + '[require]\nwarn_spans = "no"', "is a flag"),
        (MODEL + SWEEP + '[files]\ndeck = "x.csv"', "Did you mean 'decks'"),
        (MODEL + SWEEP + '[files]\ndecks = "x.csv"', "x.csv"),
        (MODEL + "[sweep]\n[vary]\nh = { from = 120, to = 200 }", "line 4: [vary] h: a sweep needs a step"),
        (MODEL + "[sweep]\n[vary]\nh = { from = 200, to = 120, step = 5 }", "Swap them"),
        (MODEL + "[sweep]\n[vary]\nh = { from = 120, to = 200, step = 0 }", "greater than 0"),
        (MODEL + "[sweep]\n[vary]\nh = { from = 120, to = 200, stp = 5 }", "Did you mean 'step'"),
        (MODEL + "[sweep]\n[vary]\nh = { from = 1, to = 1e300, step = 1e-300 }", "limit for one input"),
        (MODEL + "[sweep]\n[vary]\nh = []", "one value or more"),
        (MODEL + '[sweep]\n[vary]\ndeck = "holo*"', "no deck matches"),
        (MODEL + '[sweep]\n[vary]\nh = { dist = "normal", mean = 180, cov = 0.1 }', "belongs to [scatter]"),
        ('model = "none.py:model"\n' + SWEEP, "does not exist"),
    ],
)
def test_a_wrong_study(verbund, text, message):
    Path("study.toml").write_text(text)
    ran = verbund("run", "study.toml")
    assert (ran.code, ran.out) == (2, "")
    assert ran.err.startswith("error: study.toml")
    assert message in ran.err
    assert not Path("study.zarr").exists()


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("x = 1 / 0", "line 1: ZeroDivisionError"),
        ("from optimizer import *\nother = Model(name='m', function=None, inputs=[])", "Choose from: other"),
        (
            "from optimizer import *\nmodel = Model(name='m', inputs=[Number('h', '', 'h', 1)],\n"
            "function=lambda p: {'u_a': 1 if p.h > 1 else 0}, checks=[Check('a', 'a')])",
            "line 3: ValueError",
        ),
        (
            "from optimizer import *\nmodel = Model(name='m', inputs=[Number('h', '', 'h', 1)],\n"
            "function=lambda p: {'u_a': p.h})",
            "returns u_a without declaring it",
        ),
    ],
)
def test_a_wrong_model_file(verbund, source, message):
    Path("own.py").write_text(source)
    Path("study.toml").write_text('model = "own.py:model"\n' + SWEEP)
    ran = verbund("run", "study.toml")
    assert ran.code == 2
    assert message in ran.err


def read(model="fibre_slab", **keys):
    return resolve(optimizer.Study(model=model, **{"sweep": {}} | keys))


def test_steps_are_the_decimals_that_an_engineer_types():
    rng = np.random.default_rng(0)
    for start, step, count in rng.integers(1, 400, (30, 3)).tolist():
        typed = [float(f"{start + at * step}e-3") for at in range(count + 1)]
        problem = read(vary={"q_k": {"from": typed[0], "to": typed[-1], "step": float(f"{step}e-3")}})
        assert problem.variables[0].written() == typed
    assert read(vary={"q_k": {"from": 0, "to": 1, "count": 11}}).variables[0].written()[3] == 0.3


def test_whatever_is_adjusted_or_idle_is_announced():
    notices = read(fixed={"L": 4000, "f_eq_I": 2}, vary={"h": {"from": 140, "to": 200, "step": 25}}).notices
    assert [it.split()[:3] for it in notices] == [
        ["h", "stops", "at"],
        ["L", "=", "4000"],
        ["f_eq_I", "has", "no"],
    ]


def test_patterns_come_in_catalogue_order():
    sections = read("beam", vary={"section": ["HE 200 A", "ipe 1*", "IPE80"]}).variables[0].written()
    assert sections == ["IPE 80", "IPE 100", "IPE 120", "IPE 140", "IPE 160", "IPE 180", "HEA 200"]
    assert len(read("beam", vary={"section": "*"}).variables[0].grid) == 227
    assert len(read(vary={"deck": "*"}).variables[0].grid) == 28


def test_a_deck_that_lacks_data_for_the_method_is_named():
    notices = read("slab", vary={"deck": ["shr51", "default_slab"], "method": ["partial", "mk"]}).notices
    assert "deck shr51 lacks m for the method mk" in notices[0]
    assert "default_slab" not in notices[0]


@pytest.mark.parametrize("dist", ["normal", "lognormal", "uniform"])
def test_a_distribution_has_its_mean_and_scatter(dist):
    vary = {"f_ref_II": {"dist": dist, "mean": 1.76, "cov": 0.17}}
    values = (
        read(vary=vary, sweep=None, scatter={}).variables[0].from_unit((np.arange(20_000) + 0.5) / 20_000)
    )
    assert (values.mean(), stats.variation(values)) == pytest.approx((1.76, 0.17), rel=1e-3)


def test_own_tables_are_found_beside_the_study_and_kept_in_its_result(tmp_path, verbund):
    (folder := tmp_path / "Bau Süd").mkdir()
    (folder / "fasern.csv").write_text("dosage;f_eq_I;f_eq_II\n20;1,0;0,8\n60;2,6;2,4\n")
    (folder / "decks.csv").write_text(
        "id,h_p,t_p,b_s,b_0,b_b,A_p,A_pe,e,I_p,M_pa,f_yp,tau_u_Rd,g_p,c_b\n"
        "Mein Blech,51,0.96,150,126,138,1800,1759,16.45,714000,9.69,350,400,0.147,24.1\n"
    )
    (folder / "s.toml").write_text(
        'title = "Decke über EG"\n' + MODEL + '[files]\nfibre_table = "fasern.csv"\ndecks = "decks.csv"\n'
        '[fixed]\nfibre_law = "table"\ndeck = "Mein Blech"\n'
        '[vary]\ndosage = { from = 10, to = 70 }\n[optimise]\nminimise = "dosage"\n',
        encoding="utf-16",
    )
    summary = verbund("run", folder / "s.toml", "--json").json
    # The same slab as the default one, which needs f_II = 1.76 x 55.4 / 60; the table gives 0.04 per kg/m3.
    assert summary["best"]["inputs"]["dosage"] == pytest.approx(1.76 * 55.4 / 60 / 0.04, abs=0.05)
    assert not any("shipped decks" in line for line in summary["standing"])
    for file in folder.iterdir():
        file.unlink()
    live = optimizer.open_result("s.zarr").live_problem()
    assert live.design({"dosage": 41.0})["outputs"]["feasible"]
