"""Files as people save them: one reader for cases, test series and a user's own catalogues."""

from optimizer.tables.decoding import read_text
from optimizer.tables.files import read_files
from optimizer.tables.numbers import parse_number
from optimizer.tables.reader import read_table
from optimizer.tables.sheet import Sheet

__all__ = ["Sheet", "parse_number", "read_files", "read_table", "read_text"]
