"""Reading and writing files. Every reader of users' text goes through here."""

from hybridmt.files.built import Database, map_file
from hybridmt.files.delimited import read_delimited
from hybridmt.files.moses import escape_moses
from hybridmt.files.reading import decode_lines, read_lines, read_text
from hybridmt.files.tables import read_table, write_table
from hybridmt.files.treebanks import TreebankWord, read_conllu
from hybridmt.files.unpacking import open_binary
from hybridmt.files.writing import open_output, write_atomically
from hybridmt.files.xml import element_text, read_elements, read_xml

__all__ = [
    "Database",
    "TreebankWord",
    "decode_lines",
    "element_text",
    "escape_moses",
    "map_file",
    "open_binary",
    "open_output",
    "read_conllu",
    "read_delimited",
    "read_elements",
    "read_lines",
    "read_table",
    "read_text",
    "read_xml",
    "write_atomically",
    "write_table",
]
