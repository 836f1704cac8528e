"""The nationally determined parameters: each is an input, and comes from `annex` unless it is given."""

from optimizer.models import glossary
from optimizer.models.connectors import headed
from optimizer.models.inputs import Number, grouped
from optimizer.models.model import Inputs
from optimizer.models.values import Values, or_else

_PARAMETERS = (  # recommended, de, uk
    (glossary.GAMMA_G, (1.35, 1.35, 1.35)),
    (glossary.GAMMA_Q, (1.5, 1.5, 1.5)),
    (
        Number("xi", "", "reduction of the dead load in 6.10b", maximum=1, when={"combination": ("6.10ab",)}),
        (0.85, 1.0, 0.925),
    ),
    (glossary.GAMMA_M0, (1.0, 1.0, 1.0)),
    (glossary.partial_factor("gamma_M1", "buckling"), (1.0, 1.1, 1.0)),
    (glossary.GAMMA_C, (1.5, 1.5, 1.5)),
    (glossary.GAMMA_S, (1.15, 1.15, 1.15)),
    (glossary.GAMMA_V, (1.25, 1.25, 1.25)),
    (headed.GAMMA_VC, (1.25, 1.5, 1.25)),
    (Number("eta_w", "", "shear area factor of EN 1993-1-5", maximum=1.2), (1.2, 1.2, 1.0)),
    (Number("cot_theta", "", "slope of the struts in the slab", typical=(1.0, 2.0)), (2.0, 1.2, 2.0)),
)
_BY_ANNEX = {
    item.name: dict(zip(glossary.ANNEX.choices, values, strict=True)) for item, values in _PARAMETERS
}


def _from_annex(item: Number) -> Number:
    by_annex = _BY_ANNEX[item.name]
    usual = by_annex["recommended"]
    others = [f"{annex}: {value:g}" for annex, value in by_annex.items() if value != usual]
    return item.but(default=None, derived=f"{usual:g} ({', '.join(others)})" if others else f"{usual:g}")


INPUTS = grouped("National parameters", glossary.ANNEX, *(_from_annex(item) for item, _ in _PARAMETERS))


def national_parameters(p: Inputs) -> dict[str, Values]:
    """Each parameter by name, as given or else from the annex."""
    return {name: or_else(getattr(p, name), p.annex.pick(values)) for name, values in _BY_ANNEX.items()}
