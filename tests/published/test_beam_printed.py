"""`beam` against a worked example, a program's validation example and the section tables."""

import pytest

from tests.published.reference import DATA, assert_printed_values


@pytest.mark.parametrize("table", ["examples", "section_properties"])
def test_printed_values(table):
    assert_printed_values(DATA / "beam" / f"{table}.csv")
