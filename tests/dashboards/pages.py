"""Reading the HTML and SVG that the views write."""

import re
from xml.etree import ElementTree

import numpy as np

MARKUP = '<img src=x onerror=alert(1)> & "</title></style></svg>'


def tree(markup):
    """Every element is closed, so the strict XML parser reads it once the page's `meta` lines are gone."""
    markup = re.sub(r"<!doctype html>|<meta [^>]*>|<br>", "", markup)
    return ElementTree.fromstring(f"<root>{markup}</root>")


def words(element):
    element = tree(element) if isinstance(element, str) else element
    return " ".join("".join(element.itertext()).split())


def chapters(page):
    """The elements under each heading of a report."""
    found, body = {}, None
    for element in tree(page).find(".//main"):
        if element.tag == "h2":
            body = found[words(element)] = ElementTree.Element("div")
        elif body is not None and element.tag != "footer":
            body.append(element)
    return found


def shapes(svg, part):
    """The points, in pixels, of each path that shows this part."""
    paths = (it for it in tree(svg).iter("path") if it.get("data-part") == part)
    return [np.array(re.findall(r"(-?[\d.]+),(-?[\d.]+)", it.get("d")), dtype=float) for it in paths]


def circles(svg, part):
    found = (it for it in tree(svg).iter("circle") if it.get("data-part") == part)
    return np.array([[it.get(key) for key in ("cx", "cy", "r")] for it in found], dtype=float)


def dimensions(svg):
    """Each dimension's written length [mm] and its drawn one [pixels]."""
    parts = {it.get("data-part") for it in tree(svg).iter("path")}
    return [
        (float(part.split()[-1]), np.linalg.norm(np.ptp(line, axis=0)))
        for part in parts
        if part and part.startswith("dimension")
        for line in shapes(svg, part)
    ]


def scale(svg):
    """Pixels to a millimetre, from the longest dimension."""
    written, drawn = max(dimensions(svg))
    return drawn / written


def area(points):
    x, y = points.T
    return abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2
