"""How large a file may be. Each limit lies well above what an office brings."""

MB = 2**20

TEXT_BYTES = 4 * MB
"""A study file."""
TABLE_BYTES = 512 * MB
ROWS = 2_000_000
"""Of a table, empty ones included."""
COLUMNS = 1_000
CELLS = 50_000_000
"""In the columns that are read."""
CELL_CHARACTERS = 32_767
"""As in Excel."""
LINE_CHARACTERS = 1_000_000
HEADER_ROWS = 100
"""The header lies within so many filled rows from the top."""
OWN_ROWS = 10_000
"""Of a user's decks, sections or fibre tests."""

SHEETS = 200
UNPACKED_BYTES = 2048 * MB
PACKING_RATIO = 200
"""Of a large workbook. Excel packs a table about tenfold."""
PIECE_BYTES = 16 * MB
"""A piece of a workbook that must be held at once: a row, or the list of styles."""
