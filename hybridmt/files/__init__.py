"""Reading and writing users' files. Every reader of text goes through here."""

from hybridmt.files.delimited import Row, read_delimited
from hybridmt.files.reading import decode_lines, read_lines, read_text
from hybridmt.files.tables import read_table, write_table
from hybridmt.files.unpacking import open_binary
from hybridmt.files.writing import write_atomically

__all__ = [
    "Row",
    "decode_lines",
    "open_binary",
    "read_delimited",
    "read_lines",
    "read_table",
    "read_text",
    "write_atomically",
    "write_table",
]
