"""A user's model whose feasible region is known by hand.

It passes where depth >= span * sqrt(load / strength), with a strength of 1 for pine and 4 for oak. Spans
above 8 are out of range, and at a `knot` depth the check is NaN.
"""

import numpy as np

import optimizer as vb


def plank(p):
    strength = p.timber.pick({"pine": 1.0, "oak": 4.0})
    u = p.load * p.span**2 / (strength * p.depth**2)
    return {
        "mass": p.depth * p.timber.pick({"pine": 1.0, "oak": 3.0}),
        "u_bending": np.where(p.depth == p.knot, np.nan, u),
        "limits": {"short": p.span <= 8},
    }


PLANK = vb.Model(
    name="plank",
    title="a <b>plank</b>",
    function=plank,
    inputs=[
        vb.Number("span", "m", "span <i>clear</i>", 4.0, main=True, typical=(1, 10), help="<img src=x>"),
        vb.Number("depth", "cm", "depth", 5.0, main=True, typical=(1, 10)),
        vb.Word("timber", "", "timber", "pine", choices=("pine", "oak"), main=True),
        vb.Number("load", "kN", "load", 1.0, typical=(0.5, 4)),
        vb.Number("knot", "cm", "depth of a knot"),
    ],
    outputs=[vb.Output("mass", "kg", "mass", quantity=True)],
    checks=[vb.Check("bending", "bending <img src=x>")],
    limits=[vb.Limit("short", "a span of at most 8 m")],
    objective={"minimise": "mass"},
)
TEN = {"from": 1, "to": 10, "step": 1}
GRID = {"vary": {"span": TEN, "depth": TEN, "timber": ["pine", "oak"]}, "sweep": {}}


def passes(span, depth, timber="pine", load=1.0):
    return (span <= 8) & (depth >= span * np.sqrt(load / np.where(np.equal(timber, "oak"), 4, 1)) - 1e-12)
