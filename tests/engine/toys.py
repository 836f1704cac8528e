"""Small models whose answers can be worked out by hand."""

import numpy as np

from optimizer import Check, Limit, Model, Number, Output


def between(low, high, **more):
    return {"from": low, "to": high, **more}


def toy(objective, *checks, limit=lambda p: True):
    """A model of x, y and z with the output f and the checks a, b and so on."""
    names = "abcd"[: len(checks)]

    def function(p):
        found = {f"u_{name}": check(p) for name, check in zip(names, checks, strict=True)}
        return {"f": objective(p), "g": np.square(p.x - 2) + p.y, "limits": {"range": limit(p)}, **found}

    return Model(
        name="toy",
        function=function,
        inputs=[Number(name, "", f"size {name}", 1.0, sign="any") for name in "xyz"],
        outputs=[Output("f", "kg", "mass"), Output("g", "", "another aim")],
        checks=[Check(name, f"check {name}") for name in names],
        limits=[Limit("range", "a toy's range")],
    )
