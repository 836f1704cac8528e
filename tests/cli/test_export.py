import pytest

from tests.engine.toys import toy
from tests.results.export.reading import records

TOY = toy(lambda p: p.x, lambda p: 1 / p.x)


@pytest.fixture
def result(answer):
    return answer(TOY, vary={"x": [0.5, 2]}, sweep={})


def test_passing_designs_replace_an_old_file(verbund, result, tmp_path):
    (tmp_path / "OUT.CSV").write_text("old")
    ran = verbund("export", "result", "OUT.CSV", "--passing")
    assert (ran.code, ran.out) == (0, "")
    assert "wrote OUT.CSV: 1 passing design." in ran.err
    assert result.standing[0] in ran.err
    assert [it["x"] for it in records("OUT.CSV")] == [2]


@pytest.mark.parametrize("file", ["out.csv", "out.xlsx"])
@pytest.mark.parametrize("cells", [{}, {"y": [1, 2]}], ids=["optimum", "table"])
def test_no_passing_design_gives_a_header_and_exit_code_3(verbund, answer, file, cells):
    answer(TOY, for_each=cells, vary={"x": [0.25, 0.5]}, optimise={"minimise": "x"})
    ran = verbund("export", "result", file, "--passing")
    assert (ran.code, records(file)) == (3, [])
    assert "NO DESIGN PASSES" in ran.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["out.xls"], "must end in .csv, .xlsx or .nc"),
        (["nowhere/out.csv"], "there is no folder"),
        (["folder.csv"], "is a folder"),
        (["result.zarr/out.csv"], "inside the result"),
        (["folder.csv/../result.zarr/u_max/out.nc"], "inside the result"),
        (["out.xlsx", "--decimal-comma"], "is for CSV"),
        (["out.nc", "--answer"], "--answer writes"),
        (["out.csv", "--answer"], "is a sweep"),
    ],
)
def test_a_wrong_request_writes_nothing(verbund, result, tmp_path, arguments, message):
    (tmp_path / "folder.csv").mkdir()
    before = sorted(tmp_path.rglob("*"))
    ran = verbund("export", "result", *arguments)
    assert ran.code == 2
    assert message in ran.err
    assert sorted(tmp_path.rglob("*")) == before


@pytest.mark.parametrize("file", ["out.csv", "out.xlsx", "out.nc"])
def test_a_damaged_result_leaves_the_old_file_whole(verbund, result, tmp_path, file):
    (tmp_path / file).write_text("old")
    (result.path / "u_a/c/0").write_bytes(b"noise" * 9)
    ran = verbund("export", "result", file)
    assert ran.code == 2
    assert "damaged" in ran.err
    assert (tmp_path / file).read_text() == "old"
    assert sorted(it.name for it in tmp_path.iterdir()) == [file, "result.zarr"]


def test_an_unfinished_search_has_nothing_to_export(verbund, answer):
    metadata = answer(TOY, vary={"x": [1, 2]}, optimise={"minimise": "x"}).path / "zarr.json"
    metadata.write_text(metadata.read_text().replace('"complete": 1', '"complete": 0'))
    ran = verbund("export", "result", "out.xlsx")
    assert ran.code == 2
    assert "UNFINISHED" in ran.err
