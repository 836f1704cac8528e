"""A design meeting, in a browser."""

import csv
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

import optimizer
from tests.browser.driving import DRAWN, drag, enter, spot, visit
from tests.dashboards import plank
from tests.dashboards.pages import MARKUP
from tests.dashboards.studies import STUDIES, altered


@pytest.fixture(scope="module")
def office(browser, serve, tmp_path_factory):
    """A folder of results, with one user's model trusted."""
    folder = tmp_path_factory.mktemp("office")
    for kind in ("optimum", "table"):
        result = optimizer.run(optimizer.Study(model="fibre_slab", **STUDIES[kind]), folder / f"{kind}.zarr")
    altered(result, folder / "damaged.zarr", declaration="{")
    optimizer.run(optimizer.Study(model=plank.PLANK, title=MARKUP, **plank.GRID), folder / "plank.zarr")
    server = serve(folder, "--model", f"{plank.__file__}:PLANK")
    server.folder = folder
    return server


def field(page, name):
    return page.locator(f".input-{name} input[type=text]")


def verdict(page):
    return page.locator(".design .vb-verdict strong")


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def download(page, name):
    with page.expect_download() as started:
        page.get_by_role("link", name=name).click()
    return started.value


def test_from_an_empty_folder_to_a_report(browser, serve, visitor, tmp_path):
    folder = tmp_path / "empty"
    folder.mkdir()
    page, server = visitor(), serve(folder)
    visit(page, server.url)
    expect(page.get_by_text("This folder has no results yet")).to_be_visible()
    page.get_by_role("link", name="New study of fibre_slab").click()

    enter(page.get_by_label("Title"), "Level 2")
    enter(field(page, "L"), "3.8 m")
    expect(page.locator(".input-L .mistake")).to_contain_text("'3.8 m' is not a number")
    enter(field(page, "L"), "3,8")
    page.get_by_label("Role of h").select_option(label="Vary: range")
    enter(page.locator(".input-h").get_by_label("step"), "10")
    expect(page.locator(".summary")).to_contain_text("h = 120 to 250 mm (14 values)")
    button(page, "Run").click()
    expect(page.get_by_role("progressbar")).to_be_visible()

    expect(verdict(page)).to_have_text("Passes")
    assert optimizer.load_study(folder / "level-2.toml").fixed == {"L": 3.8}
    answer = optimizer.open_result(folder / "level-2.zarr").summary["printed"]["inputs"]
    expect(page.locator(".headline")).to_contain_text(f"dosage = {answer['dosage']:g} kg/m³")
    expect(page.locator(".design svg")).to_be_visible()
    button(page, "Pin").click()
    expect(button(page, "Pinned as 1")).to_be_disabled()
    page.wait_for_function(DRAWN)
    page.mouse.click(*spot(page, ".map", 0.3, 0.8))
    expect(verdict(page)).to_have_text("Fails")
    button(page, "Pin").click()
    expect(button(page, "Pinned as 2")).to_be_visible()
    page.get_by_role("tab", name="Compare").click()
    expect(page.locator(".compare .vb-verdict strong")).to_have_text(["Passes", "Fails"])

    assert Path(download(page, "Study file").path()).read_text() == (folder / "level-2.toml").read_text()
    report = download(page, "Report")
    report.save_as(tmp_path / report.suggested_filename)
    server.terminate()
    expect(page.get_by_text("The dashboard no longer answers")).to_be_visible()
    reader = visitor(offline=True)
    reader.goto((tmp_path / "level-2.html").as_uri())
    expect(reader.get_by_role("heading", level=1)).to_have_text("Level 2")
    expect(reader.get_by_role("heading", name="A chosen design")).to_be_visible()


def test_a_form_takes_a_list_of_sections(office, visitor):
    page = visitor()
    visit(page, f"{office.url}?page=form&model=beam")
    sections = page.locator(".input-section")
    sections.get_by_role("button", name="IPE *").click()
    for name in ("IPE 400", "HEA 300"):
        sections.get_by_label("section", exact=True).select_option(label=name)
        expect(sections.get_by_role("button", name=name)).to_be_visible()
    expect(page.locator(".summary")).to_contain_text("section = IPE 400, HEA 300")


def test_two_visitors_share_nothing_but_a_link(office, visitor):
    anna, ben = visitor(), visitor()
    for page in (anna, ben):
        visit(page, f"{office.url}?result=optimum.zarr")
    anna.locator(".input-q_k .noUi-handle").press("ArrowRight")
    expect(anna.locator(".headline")).to_contain_text("Differs from the stored study: q_k = 3.")
    expect(verdict(anna)).to_have_text("Fails")
    anna.locator(".input-dosage").get_by_role("checkbox").check()
    expect(verdict(anna)).to_have_text("Passes")
    anna.get_by_label("Across").select_option(label="Slab depth h [mm]")
    expect(anna).to_have_url(re.compile("x=h"))

    button(ben, "Pin").click()
    expect(button(ben, "Pinned as 1")).to_be_visible()
    expect(field(ben, "q_k")).to_have_value("3.5")
    expect(ben.locator(".headline")).to_contain_text("Optimum: dosage = ")
    expect(button(anna, "Pin")).to_be_enabled()

    visit(ben, anna.url)
    expect(ben.get_by_label("Across")).to_have_value("Slab depth h [mm]")
    for name in ("q_k", "dosage"):
        expect(field(ben, name)).to_have_value(field(anna, name).input_value())


def test_the_map_redraws_as_areas_vanish_and_an_axis_of_words_gives_way(office, visitor):
    second_tick = """() => {
      const axis = [...Bokeh.documents[0].all_models].find(it => it.type == "Figure").left[0]
      return Bokeh.index.find_one(axis).compute_labels([1]).items[0].text
    }"""
    page = visitor()
    visit(page, f"{office.url}?result=plank.zarr&x=span&y=timber")
    assert page.evaluate(second_tick) == "oak"
    enter(field(page, "depth"), "0.01")
    expect(page.locator(".legend")).to_contain_text("Nothing on this map passes")
    page.get_by_label("Up", exact=True).select_option(label="Depth [cm]")
    page.wait_for_function(f"({second_tick})() == '1'")


def test_brush_table_and_download_share_one_selection(office, visitor):
    page = visitor()
    visit(page, f"{office.url}?result=plank.zarr&tab=designs")
    drag(page, ".parallel", (0.1, 0.55), (0.11, 0.02))
    expect(page).to_have_url(re.compile(r"brush\.span=5\.\d+,$"))
    expect(page.locator(".count")).to_contain_text("100 of 200 designs")
    page.get_by_role("checkbox").check()
    # Spans of 6, 7 and 8 pass at 5, 4 and 3 depths in pine, and at 8, 7 and 7 in oak.
    expect(page.locator(".count")).to_have_text("34 of 200 designs, 34 passing")
    page.locator(".rows").get_by_role("button", name="depth").click()
    expect(page).to_have_url(re.compile("sort=depth"))
    page.locator(".rows tbody tr").first.click()
    expect(page.locator(".design .chip")).to_have_text(["span = 6 m", "depth = 3 cm", "timber = oak"])
    rows = list(csv.DictReader(Path(download(page, "CSV").path()).read_text("utf-8-sig").splitlines()))
    assert len(rows) == 34


def test_markup_in_a_title_or_a_model_stays_text(office, visitor):
    page = visitor()
    planted = page.locator("img, i:text-is('clear'), b:text-is('plank')")
    visit(page, office.url)
    expect(planted).to_have_count(0)
    page.get_by_role("link", name=MARKUP).click()
    expect(page.get_by_role("heading", level=1)).to_have_text(MARKUP)
    expect(page).to_have_title(f"{MARKUP} · verbund")
    page.wait_for_function(DRAWN)
    page.locator(".input-span .bk-description").hover()
    expect(page.get_by_text("<img src=x>", exact=True)).to_be_visible()
    expect(planted).to_have_count(0)
    page.mouse.move(*spot(page, ".map", 0.6, 0.8), steps=3)
    expect(page.get_by_text("Fails: bending <img src=x>")).to_be_visible()
    expect(planted).to_have_count(0)
    page.get_by_role("link", name="Change the study").click()
    expect(page.get_by_label("Title")).to_have_value(MARKUP)
    expect(planted).to_have_count(0)
    button(page, "Run").click()
    expect(page.locator(".headline")).to_contain_text("of 200 designs pass")


def test_a_cell_of_a_table_opens_its_design_and_its_map(office, visitor):
    page = visitor()
    visit(page, f"{office.url}?result=table.zarr")
    page.mouse.click(*spot(page, ".figure", 0.8, 0.9))
    expect(page.locator(".design .chips")).to_contain_text("L = 5 m")
    expect(verdict(page)).to_have_text("Fails")
    page.get_by_role("tab", name="Tests").click()
    expect(page.get_by_text(re.compile("over .* prediction")).first).to_be_visible()
    page.get_by_role("tab", name="Map").click()
    expect(page.locator(".legend")).to_contain_text(re.compile(r"may have been missed\.(?! Refining)"))


def test_a_run_can_be_cancelled_and_broken_results_say_so(office, visitor):
    (office.folder / "long.toml").write_text(
        'title = "Long"\nmodel = "floor"\n[vary]\nL = { from = 6, to = 12 }\n[sweep]\nsamples = 2e7\n'
    )
    page = visitor()
    visit(page, office.url)
    expect(page.locator(".result", has_text="damaged.zarr")).to_contain_text("Cannot be opened")
    button(page, "Run Long").click()
    expect(page.locator(".run")).to_contain_text("Sweeping")
    button(page, "Cancel").click()
    expect(page.get_by_role("status")).to_contain_text("cancelled")
    page.locator("a.result", has_text="long.zarr").click()
    expect(page.locator(".headline")).to_contain_text("Unfinished")
    visit(page, f"{office.url}?result=damaged.zarr")
    expect(page.locator(".message")).to_contain_text("damaged.zarr is damaged")
