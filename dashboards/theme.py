"""The colours and type of every view and of the report."""

from itertools import cycle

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
FURTHER_HUES = (
    "#9878e8", "#501880", "#a85868", "#7890c8", "#3098a8", "#f8b880", "#30c0d8", "#780008", "#b03038",
    "#989028", "#004890", "#f88090", "#006878", "#c098f8", "#805058", "#a880a8", "#b89070", "#604078",
    "#784000", "#706000", "#d86810", "#7068d0", "#602058", "#0890e0", "#803898", "#c060b8", "#f8b0c0",
    "#f0b0f8", "#603030", "#90d0d8", "#c0a000", "#484008", "#e078c8", "#7860a0", "#383870", "#c05010",
    "#a83068", "#d090b0", "#f890c8", "#58a0f8", "#b0b8f8",
)  # fmt: skip
"""Spread out in OKLab. So many cannot all differ without colour vision, so a map also names its areas."""


def mixed(colour: str, share: float) -> str:
    """A colour moved towards white, or by a negative share towards black."""
    target = 255 if share > 0 else 0
    return "#" + "".join(f"{round(it + (target - it) * abs(share)):02x}" for it in bytes.fromhex(colour[1:]))


def check_colours(model: Model) -> dict[str, str]:
    """Each check's colour. It follows from the model alone, so it is the same in every view and result."""
    return dict(zip(model.check, cycle(HUES + FURTHER_HUES)))


def luminance(colour: str) -> float:
    """From 0 for black to 1 for white."""
    red, green, blue = ((it / 255) ** 2.2 for it in bytes.fromhex(colour[1:]))
    return float(0.2126 * red + 0.7152 * green + 0.0722 * blue)


def text_on(colour: str) -> str:
    """The colour of text that reads best on this one."""
    return INK if luminance(colour) > 0.22 else PAPER
