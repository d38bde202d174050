"""Reading and writing users' files. Every reader of text goes through here."""

from hybridmt.files.delimited import Row, read_delimited
from hybridmt.files.reading import decode_lines, read_lines, read_text
from hybridmt.files.tables import read_table, write_table
from hybridmt.files.unpacking import open_binary
from hybridmt.files.writing import write_atomically
from hybridmt.files.xml import element_text, read_elements
from hybridmt.languages import same_language

__all__ = [
    "Row",
    "decode_lines",
    "element_text",
    "open_binary",
    "read_delimited",
    "read_elements",
    "read_lines",
    "read_table",
    "read_text",
    "same_language",
    "write_atomically",
    "write_table",
]
