"""Turns bytes into text. Unicode is recognised; a code page is never guessed, only suggested."""

import codecs
import re
from collections.abc import Iterator
from io import BufferedIOBase

from hybridmt.errors import InputError

_PIECE = 1 << 16
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_BINARY = {
    b"PK\x03\x04": "a zip archive or an office document",
    b"\xd0\xcf\x11\xe0": "an office document",
    b"%PDF-": "a PDF document",
}
_CODE_PAGES = ("cp1250", "cp1252", "cp1257", "cp1251", "iso8859-2")
_ASCII = bytes(range(32, 127)).replace(b"\\", b"")


def decode(
    stream: BufferedIOBase,
    name: str,
    encoding: str | None = None,
    declaration: re.Pattern[bytes] | None = None,
) -> Iterator[str]:
    """A stream's text in pieces, without a byte-order mark and otherwise as it stands.

    Text that is recognisably Unicode is read as such. Other text is read in `encoding`, or else
    in the encoding that the first group of `declaration` finds near its start.
    """
    piece = stream.read1(_PIECE)
    while len(piece) < 4 and b"\n" not in piece and (more := stream.read1(_PIECE)):
        piece += more
    for magic, kind in _BINARY.items():
        if piece.startswith(magic):
            raise InputError(f"{name} is {kind}, not text. Export its text first.")
    codec = _choose(piece, encoding, declaration)
    decoder, lines = codecs.getincrementaldecoder(codec)(), 0
    while True:
        try:
            text = decoder.decode(piece, not piece)
        except UnicodeDecodeError as error:
            lines += error.object[: error.start].decode(codec, "replace").count("\n")
            raise InputError.at(name, lines + 1, _undecodable(error, codec)) from error
        except UnicodeError as error:
            raise InputError(f"{name} is not {codec} text: {error}. Save it as UTF-8.") from error
        lines += text.count("\n")
        yield text
        if not piece:
            return
        piece = stream.read1(_PIECE)


def _choose(head: bytes, encoding: str | None, declaration: re.Pattern[bytes] | None) -> str:
    named = _codec(encoding) if encoding else None
    if encoding and not named:
        raise InputError(f"unknown encoding '{encoding}'. Use a name like cp1250.")
    for mark, codec in _MARKS:
        if head.startswith(mark):
            return codec
    if named and named.endswith(("-le", "-be")):
        return named
    if wide := _wide_encoding(head):
        return wide
    if not head.isascii() and _decoded(head, "utf-8") is not None:
        return "utf-8"
    if named:
        return f"{named}-le" if named in ("utf-16", "utf-32") else named
    found = declaration.search(head) if declaration else None
    declared = _codec(found[1].decode("ascii", "replace")) if found else None
    # A declaration that could be read as ASCII cannot truly name UTF-16.
    if declared and declared != "ascii" and _decoded(_ASCII, declared) == _ASCII.decode():
        return declared
    return "utf-8"


def _codec(name: str) -> str | None:
    """Python's name for a text encoding."""
    try:
        "a".encode(name)
    except (LookupError, ValueError):
        return None
    return codecs.lookup(name).name


def _decoded(head: bytes, codec: str) -> str | None:
    """The start of a text, which may end in the middle of a character."""
    try:
        return codecs.getincrementaldecoder(codec)().decode(head, len(head) < _PIECE // 16)
    except UnicodeError:
        return None


def _wide_encoding(head: bytes) -> str | None:
    """UTF-16 or UTF-32 without a mark: zero bytes go with the spaces, unlike a stray NUL."""
    if head.count(0) < 2:
        return None
    blanks = sum(map(head.count, b" \t\n"))
    scores = {}
    for codec in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        text = _decoded(head, codec)
        if text and "\0" not in text:
            plain = sum(character < "\x7f" for character in text)
            if 2 * plain > len(text) or 2 * sum(map(text.count, " \t\n")) > blanks:
                scores[codec] = plain
    return max(scores, key=scores.__getitem__, default=None)


def _undecodable(error: UnicodeDecodeError, codec: str) -> str:
    """Shows the word in the common code pages, so that its reader can tell the right one."""
    data, place = bytes(error.object), error.start
    problem = f"this is not {codec.removesuffix('-sig').upper()} text (byte 0x{data[place]:02x})."
    if codec == "utf-8":
        word = re.split(rb"[^\w\x80-\xff]", data[max(0, place - 20) : place])[-1]
        word += re.split(rb"[^\w\x80-\xff]", data[place : place + 20])[0]
        readings: dict[str, str] = {}
        for page in _CODE_PAGES:
            if (text := _decoded(word, page)) and text.isprintable():
                readings.setdefault(text, page)
        if readings:
            listed = ", ".join(f"'{text}' in {page}" for text, page in readings.items())
            problem += f" It may be a legacy code page: the word reads {listed}."
    return (
        f"{problem} Save it as UTF-8, or name its encoding with --encoding or the config's "
        "`encoding` key."
    )
