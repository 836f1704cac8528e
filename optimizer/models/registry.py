"""The shipped models by name. Each is imported when it is first asked for."""

from importlib import import_module

from optimizer.errors import unknown
from optimizer.models.model import Model

MODULES = {
    "floor": "floor",
    "slab": "slabs.slab",
    "fibre_slab": "slabs.fibre",
    "beam": "beams.beam",
    "web_opening": "beams.web_opening",
    "stud": "connectors.stud",
    "stud_push_test": "connectors.stud_push_test",
    "puzzle_dowel": "connectors.puzzle_dowel",
    "crown_dowel": "connectors.crown_dowel",
    "concrete_dowel": "connectors.concrete_dowel",
    "slab_tests": "slabs.slab_tests",
}
"""Each model's module below `optimizer.models`, which holds it as `MODEL`."""


def model_names() -> list[str]:
    return list(MODULES)


def get_model(name: str) -> Model:
    if name not in MODULES:
        raise unknown("model", name, MODULES)
    model: Model = import_module(f"optimizer.models.{MODULES[name]}").MODEL
    return model
