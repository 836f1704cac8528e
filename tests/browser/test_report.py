from pathlib import Path

from playwright.sync_api import expect

TITLE = "Bay <img src=x onerror=alert(1)> & <b>roof</b>"
STUDY = f"""
title = "{TITLE}"
model = "fibre_slab"
[vary]
dosage = {{ from = 20, to = 60 }}
[optimise]
minimise = "dosage"
"""
CUT_OFF = """[...document.querySelectorAll("svg text")].filter(text => {
  const [inner, outer] = [text, text.ownerSVGElement].map(it => it.getBoundingClientRect());
  return inner.left < outer.left - 1 || inner.right > outer.right + 1
    || inner.top < outer.top - 1 || inner.bottom > outer.bottom + 1;
}).map(text => text.textContent)"""


def test_the_report_reads_offline_on_screen_and_on_paper(verbund, visitor):
    Path("bay.toml").write_text(STUDY)
    assert verbund("run", "bay.toml", "--out", "bay.zarr").code == 0
    assert verbund("report", "bay.zarr", "bay.html").code == 0
    page, address, asked = visitor(offline=True), Path("bay.html").resolve().as_uri(), []
    page.on("request", lambda it: asked.append(it.url))
    page.goto(address)

    expect(page.get_by_role("heading", level=1)).to_have_text(TITLE)
    expect(page.get_by_text("Proven optimum")).to_be_visible()
    expect(page.get_by_role("row", name="Bending over the support")).to_contain_text("governs")
    for name in ("Section through the slab", "Moment coverage", "Map of the passing region"):
        assert page.get_by_role("img", name=name).bounding_box()["width"] > 300
    assert page.evaluate(CUT_OFF) == []

    page.emulate_media(media="print")
    page.set_viewport_size({"width": 688, "height": 1000})  # A4 within its margins
    assert page.evaluate("document.documentElement.scrollWidth") <= 688
    assert page.pdf(prefer_css_page_size=True).startswith(b"%PDF")
    assert asked == [address]
