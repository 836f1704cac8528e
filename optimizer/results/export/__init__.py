"""A result as a file for other programs: CSV, xlsx or NetCDF.

`write_designs` writes some or all designs as CSV or xlsx, to a path or a binary file: a download.
`export` is the command: it goes by a file's ending, and tells what the user should know of the file.
"""

from optimizer.results.export.files import export, write_designs

__all__ = ["export", "write_designs"]
