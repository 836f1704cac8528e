import errno
import io
import itertools
import zipfile

import numpy as np
import openpyxl
import pytest
import xarray as xr

import optimizer
from optimizer import Check, InputError, Model, Number, Output, Word
from optimizer.engine import layout
from optimizer.results.export import designs, export, write_designs, xlsx
from optimizer.results.export.cells import digits
from optimizer.results.export.netcdf import write_netcdf
from tests.engine.toys import between, toy
from tests.results.export.reading import records, sheet_rows, sheet_text

SUM = toy(lambda p: p.x + 10 * p.y, lambda p: p.z / 2)
"""f = x + 10 y, and it passes up to z = 2."""
GRID = {"vary": {"x": [1, 2, 3], "y": [1, 2, 3, 4, 5], "z": [1, 2.5]}, "sweep": {"keep": ["f"]}}
POINTS = list(itertools.product(*GRID["vary"].values()))
ODD_WORDS = (
    "=1+1",
    "+SUM(A1)",
    "-2",
    "@x",
    "\t=1",
    "\r=1",
    'a,"b";c',
    "two\nlines",
    "<&>ü€",
    "bell\x07",
    "_x0041_",
)


@pytest.fixture
def small_parts(monkeypatch):
    monkeypatch.setattr(layout, "DESIGNS_PER_CHUNK", 8)
    monkeypatch.setattr(designs, "DESIGNS_PER_SLAB", 7)
    monkeypatch.setattr(designs, "ROWS_PER_BLOCK", 4)


@pytest.fixture
def odd(answer):
    model = Model(
        name="odd",
        function=lambda p: {"f": np.array([np.inf, -np.inf, np.nan])[p.w.codes % 3], "u_a": p.x},
        inputs=[Word("w", "", "=a word\x01", "-2", choices=ODD_WORDS), Number("x", "m", "size", 0.5)],
        outputs=[Output("f", "", "not finite", quantity=True)],
        checks=[Check("a", "check")],
        standing="=standing\x0b",
    )
    return answer(model, title="=title\x02", vary={"w": "*"}, sweep={})


@pytest.mark.parametrize("format", ["csv", "xlsx"])
@pytest.mark.parametrize("rows", [None, [29, 0, 13, 12, 13, 1, 28, 7, 20], []])
def test_rows_come_in_the_order_asked_across_chunks(answer, small_parts, tmp_path, format, rows):
    path, wanted = tmp_path / f"Decke über EG.{format}", range(30) if rows is None else rows
    assert write_designs(answer(SUM, **GRID), path, format, rows=rows) == len(wanted)
    assert [(it["id"], it["x"], it["y"], it["z"], it["f [kg]"], it["feasible"]) for it in records(path)] == [
        (row, x, y, z, x + 10 * y, z <= 2) for row in wanted for x, y, z in [POINTS[row]]
    ]


def test_a_download_goes_into_an_open_file(answer):
    result, text, book = answer(SUM, **GRID), io.BytesIO(), io.BytesIO()
    write_designs(result, text, "csv", rows=[1], decimal_comma=True)
    assert text.getvalue() == (
        b"\xef\xbb\xbfid;x;y;z;feasible;u_max;governing;in_range;out_of_range;f [kg];u_a\r\n"
        b"1;1;1;2,5;FALSE;1,25;a;TRUE;;11;1,25\r\n"
    )
    assert write_designs(result, book, "xlsx", rows=[0, 1, 2], passing=True) == 2
    assert "2 selected passing designs" in sheet_text(book, "Study")
    for rows in ([30], [-1]):
        with pytest.raises(InputError, match="0 to 29"):
            write_designs(result, text, "csv", rows=rows)


def test_digits_give_each_number_back():
    numbers = np.random.default_rng(0).standard_normal(2000) * 10.0 ** np.arange(-20, 20).repeat(50)
    assert np.array_equal(digits(numbers).astype(float), numbers)
    np.testing.assert_allclose(digits(numbers.astype("f4")).astype(float), numbers, rtol=6e-7)
    assert digits(np.array([0.1, 0, -2, 1.0000001], "f4"), b",").tolist() == [
        b"0,1",
        b"0",
        b"-2",
        b"1,000001",
    ]


def test_text_stays_text_in_csv(odd, tmp_path):
    export(odd, tmp_path / "out.csv")
    rows = records(tmp_path / "out.csv")
    assert [it["w"] for it in rows] == [f"'{it}" for it in ODD_WORDS[:6]] + list(ODD_WORDS[6:])
    assert [it["f"] for it in rows[:3]] == [np.inf, "'-inf", None]


def test_text_stays_text_in_xlsx(odd, tmp_path):
    export(odd, path := tmp_path / "out.xlsx")
    book = openpyxl.load_workbook(path)
    words = [row[1] for row in book["Designs"].iter_rows(min_row=2)]
    assert [it.value for it in words[:-1]] == [*ODD_WORDS[:-2], "bell\N{REPLACEMENT CHARACTER}"]
    assert all(it.quotePrefix for it in words[:6])
    assert not any(it.data_type == "f" for sheet in book for row in sheet for it in row)
    assert b"_x005F_x0041_" in zipfile.ZipFile(path).read("xl/worksheets/sheet1.xml")
    assert [it["f"] for it in records(path)[:3]] == ["inf", "-inf", None]


def test_text_stays_text_in_netcdf(odd, tmp_path):
    for passing in (False, True):
        export(odd, tmp_path / "out.nc", passing=passing)
        assert tuple(xr.load_dataset(tmp_path / "out.nc").w.values) == ODD_WORDS


def test_a_workbook_explains_itself(answer, tmp_path):
    result = answer("fibre_slab", fixed={"q_k": 2.5}, vary={"dosage": between(20, 60)}, sweep={"samples": 8})
    export(result, path := tmp_path / "out.xlsx")
    sheet, study = openpyxl.load_workbook(path)["Designs"], sheet_text(path, "Study")
    assert (sheet.freeze_panes, sheet["B1"].value) == ("C2", "dosage [kg/m3]")
    assert sheet["B2"].number_format.count("#") >= 15
    assert "q_k 2.5 kN/m2 given" in study
    assert "gamma_Q 1.5 default" in study
    assert f"(warn_estimate, {int(result.dataset.warn_estimate.sum())} of 8 designs)" in study
    assert all(line in study for line in result.standing)
    assert [it[0] for it in sheet_rows(path, "Columns")[1 : sheet.max_column + 1]] == [
        it.value for it in sheet[1]
    ]


def test_a_span_load_table_is_a_grid_rounded_to_the_safe_side(answer, tmp_path):
    """z must reach x y / 3, and ends at 1.5. Rounded to the nearest, 1/3 and 4/3 would fail."""
    model = toy(lambda p: p.z, lambda p: p.x * p.y / 3 / p.z)
    cells = {"x": [1, 2], "y": [1, 2, 4]}
    result = answer(model, for_each=cells, vary={"z": between(0.1, 1.5)}, optimise={"minimise": "z"})
    path = tmp_path / "out.xlsx"
    assert "1 of 6 cells are empty" in export(result, path).caveats[0]
    rows = sheet_rows(path, "Table")
    assert openpyxl.load_workbook(path).active.title == "Table"
    assert rows[1][2:] == ["y = 1", "y = 2", "y = 4"]
    assert [[it[0], *it[2:]] for it in rows if it[1] == "z: size z"] == [
        [1, 0.334, 0.667, 1.34],
        [2, 0.667, 1.34, "none"],
    ]
    assert "no design passes, and the nearest miss fails by a: check a (u_a)" in sheet_text(path, "Table")
    export(result, tmp_path / "out.csv", answer=True, decimal_comma=True)
    assert "2;z: size z;0,667;1,34;none" in (tmp_path / "out.csv").read_text(encoding="utf-8-sig")


@pytest.mark.parametrize(("goal", "shown"), [({"minimise": "f"}, 0.3334), ({"maximise": "f"}, 0.6666)])
@pytest.mark.parametrize("cells", [{}, {"y": [1, 2]}], ids=["optimum", "list"])
def test_an_objective_never_looks_better_than_it_is(answer, tmp_path, goal, shown, cells):
    result = answer(
        toy(lambda p: p.x / 3, lambda p: p.z / 2), for_each=cells, vary={"x": [1, 2]}, optimise=goal
    )
    export(result, path := tmp_path / "out.xlsx")
    assert sheet_rows(path, "Table" if cells else "Answer")[2][len(cells)] == shown


def test_too_many_rows_for_excel_are_refused_before_any_is_read(answer, tmp_path, monkeypatch):
    result = answer(SUM, **GRID)
    monkeypatch.setattr(xlsx, "MOST_ROWS", 16)
    assert export(result, tmp_path / "passing.xlsx", passing=True).designs == 15
    monkeypatch.delattr(designs.Designs, "_read")
    with pytest.raises(InputError, match=r"30 designs are too many.*15 rows.*--passing"):
        export(result, tmp_path / "all.xlsx")
    assert not (tmp_path / "all.xlsx").exists()


def in_words(dataset):
    for name in ("governing", "out_of_range"):
        words = np.array(["", *dataset[name].flag_meanings.split()[1:]], dtype=object)
        dataset = dataset.assign({name: dataset[name].copy(data=words[dataset[name].values])})
    return dataset


@pytest.mark.parametrize(
    "keys",
    [
        {"vary": {"deck": ["shr51", "hody"], "h": [100, 160, 200], "dosage": [30, 60]}, "sweep": {}},
        {"vary": {"deck": ["shr51", "hody"], "h": between(100, 200)}, "sweep": {"samples": 16}},
        {
            "for_each": {"L": [3, 5]},
            "vary": {"deck": ["shr51"], "dosage": [60]},
            "optimise": {"minimise": "co2"},
        },
    ],
    ids=["grid", "samples", "table"],
)
def test_netcdf_gives_the_dataset_back(answer, monkeypatch, tmp_path, keys):
    monkeypatch.setattr(layout, "DESIGNS_PER_CHUNK", 8)
    result = answer("fibre_slab", title="Bürodecke", fixed={"q_k": 2.5}, **keys)
    export(result, tmp_path / "out.nc")
    found = xr.load_dataset(tmp_path / "out.nc")
    for name, stored in in_words(result.dataset).variables.items():
        assert found[name].dims == stored.dims
        np.testing.assert_equal(found[name].values.tolist(), stored.values.tolist())
        assert found[name].attrs == {key: stored.attrs[key] for key in ("units", "long_name")}
    assert found.feasible.dtype == bool
    assert result.attributes.items() <= found.attrs.items()
    assert (found.coords["q_k"].item(), found.method.item()) == (2.5, "elastic")


@pytest.mark.parametrize("z", [1, 3])
def test_passing_designs_lie_along_one_dimension_in_netcdf(answer, small_parts, tmp_path, z):
    export(answer(SUM, vary={"x": [1, 2, 3], "z": [z, 4]}, sweep={}), tmp_path / "out.nc", passing=True)
    found = xr.load_dataset(tmp_path / "out.nc")
    assert found.design.values.tolist() == ([0, 2, 4] if z == 1 else [])
    assert found.x.values.tolist() == ([1, 2, 3] if z == 1 else [])


def test_an_unfinished_result_says_so_and_shows_only_whole_chunks(answer, small_parts, tmp_path):
    path = answer(SUM, **GRID).path
    metadata = path / "zarr.json"
    metadata.write_text(metadata.read_text().replace('"complete": 1', '"complete": 0'))
    for chunk in sorted((path / "progress/tally/c").glob("*/0"))[1:]:  # their data stays, as after a crash
        chunk.unlink()
    result = optimizer.open_result(path)
    whole = np.zeros((3, 5, 2), dtype=bool)
    whole[tuple(map(slice, result.dataset.feasible.encoding["chunks"]))] = True
    for name in ("out.csv", "out.xlsx", "out.nc"):
        assert f"UNFINISHED: {whole.sum()} of 30" in export(result, tmp_path / name).caveats[0]
    for name in ("out.csv", "out.xlsx"):
        rows = records(tmp_path / name)
        assert [it["id"] for it in rows] == np.flatnonzero(whole).tolist()
        assert all(it["unfinished"] for it in rows)
    assert "UNFINISHED" in sheet_text(tmp_path / "out.xlsx", "Study")
    found = xr.load_dataset(tmp_path / "out.nc")
    assert np.array_equal(found.computed, whole)
    assert not (found.feasible & ~found.computed).any()
    assert "UNFINISHED" in found.comment


@pytest.mark.parametrize("room", [0, 5000])
def test_a_full_disk_is_an_error_in_netcdf_and_no_crash(answer, room):
    class Full(io.BytesIO):
        def write(self, data):
            if self.tell() + len(data) > room:
                raise OSError(errno.ENOSPC, "No space left on device")
            return super().write(data)

    with pytest.raises(OSError, match="No space left"):
        write_netcdf(Full(), designs.Designs(answer(SUM, **GRID)), [])


def test_lost_inputs_are_not_exported_as_defaults(answer, tmp_path):
    result = answer(SUM, vary={"z": between(1, 3)}, sweep={"samples": 8})
    (result.path / "z/c/0").unlink()
    with pytest.raises(InputError, match="damaged"):
        export(result, tmp_path / "out.csv")
