"""A small study of every kind."""

import json
import shutil

import optimizer

DOSAGE = {"dosage": {"from": 20, "to": 60}}
LEAST = {"vary": DOSAGE, "optimise": {"minimise": "dosage"}}
STUDIES = {
    "optimum": LEAST,
    "none": LEAST | {"fixed": {"L": 5, "q_k": 10}},
    "table": LEAST | {"for_each": {"L": [3.0, 4.0, 5.0], "h": [160, 180]}},
    "front": {
        "vary": {"h": [160, 180, 200, 220], "dosage": [40, 50, 60]},
        "fixed": {"L": 3.5},
        "optimise": {"minimise": ["dosage", "h"]},
    },
    "grid": {"vary": {"L": {"from": 2, "to": 5, "step": 0.5}, "dosage": [20, 30, 40, 50, 60]}, "sweep": {}},
    "samples": {"vary": DOSAGE | {"L": {"from": 2, "to": 5}}, "sweep": {"samples": 256}},
    "sobol": {
        "vary": DOSAGE | {"L": {"from": 3, "to": 4}},
        "sensitivity": {"of": ["u_hogging", "m_deck"], "samples": 256},
    },
    "local": {"sensitivity": {"of": ["u_max", "m_fibre"], "method": "local", "samples": 5}},
    "scatter": {
        "vary": {"q_k": {"dist": "lognormal", "mean": 3.5, "cov": 0.2}},
        "scatter": {"samples": 2000},
    },
}
_results = {}


def result_of(kind, tmp_path_factory):
    """Each study is run once for all tests."""
    if kind not in _results:
        study = optimizer.Study(model="fibre_slab", **STUDIES[kind])
        _results[kind] = optimizer.run(study, tmp_path_factory.mktemp(kind) / "result.zarr")
    return _results[kind]


def altered(result, path, **attributes):
    """A copy of a result with other attributes."""
    shutil.copytree(result.path, path)
    metadata = json.loads((path / "zarr.json").read_bytes())
    metadata["attributes"] |= attributes
    (path / "zarr.json").write_text(json.dumps(metadata))
    return optimizer.open_result(path)
