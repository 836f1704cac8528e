"""The colours and type of every view and of the report."""

from optimizer.models.model import Model

FONT = "'Segoe UI', -apple-system, Roboto, 'Helvetica Neue', Arial, sans-serif"

INK = "#1b2733"
MUTED = "#5a6775"
RULE = "#dde2e8"
PAPER = "#ffffff"
BACKDROP = "#f3f5f8"
BRAND = "#14304a"
ACCENT = "#0b66b3"

GOOD = "#0a7355"
"""Text, bars and marks of a design that passes."""
BAD = "#c2410c"
"""Text, bars and marks of one that does not."""
CAUTION = "#8a5a00"
STAR = "#ffd23f"
"""The optimum."""

PASSES = "#dff7e9"
"""The passing region. It is far lighter than any check, so it stands out without colour vision too."""
OUT_OF_RANGE = "#aab1ba"
MISSES_REQUIREMENT = "#c9b79c"
NO_RESULT = "#6b7280"
NOT_COMPUTED = "#3d4450"

HUES = ("#cc6677", "#6fb1dd", "#aa4499", "#d9b64e", "#5a4fb0", "#ee8844", "#2f74b5", "#882255", "#9a6a3a")
"""After the colour-blind-safe sets of Paul Tol and of Okabe and Ito, without their greens: green passes."""
SHADES = (0.0, 0.25, -0.25, 0.12, -0.45, -0.12)
"""Each further round through the hues is lighter or darker by so much."""


def mixed(colour: str, share: float) -> str:
    """A colour moved towards white, or by a negative share towards black."""
    target = 255 if share > 0 else 0
    return "#" + "".join(f"{round(it + (target - it) * abs(share)):02x}" for it in bytes.fromhex(colour[1:]))


def check_colours(model: Model) -> dict[str, str]:
    """Each check's colour. It follows from the model alone, so it is the same in every view and result."""
    return {
        name: mixed(HUES[at % len(HUES)], SHADES[at // len(HUES) % len(SHADES)])
        for at, name in enumerate(model.check)
    }


def luminance(colour: str) -> float:
    """From 0 for black to 1 for white."""
    red, green, blue = ((it / 255) ** 2.2 for it in bytes.fromhex(colour[1:]))
    return float(0.2126 * red + 0.7152 * green + 0.0722 * blue)


def text_on(colour: str) -> str:
    """The colour of text that reads best on this one."""
    return INK if luminance(colour) > 0.22 else PAPER
