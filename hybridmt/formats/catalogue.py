"""Parses a gettext PO file, keeping each entry's lines so that the rest can stay as it is."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from hybridmt.errors import InputError

DECLARED_CHARSET = re.compile(rb"Content-Type:[^\n]{0,80}charset=([\w.-]+)", re.IGNORECASE)

_STRING = r'"((?:[^"\\]|\\.)*+)"'
_STRINGS = re.compile(_STRING)
_LINE = re.compile(
    r"(?:(msgctxt|msgid_plural|msgid|msgstr(?:\s*\[\d{1,2}\])?)\s*|(?=\"))"
    rf"(?P<strings>(?:{_STRING}\s*)*+)(?:#.*)?",
    re.DOTALL,
)
_ESCAPE = re.compile(r"((?:\\[0-3]?[0-7]{1,2}|\\x[0-9a-fA-F]{1,2})+)|\\(.)", re.DOTALL)
_ESCAPES = dict(zip('ntrabfv\\"', '\n\t\r\a\b\f\v\\"', strict=True))
_ESCAPING = str.maketrans({character: f"\\{name}" for name, character in _ESCAPES.items()})
_FOLLOWS = {"msgctxt": ("",), "msgid": ("", "msgctxt"), "msgid_plural": ("msgid",)}
_DEFAULT = re.compile(r'^Default: "(.*)"$', re.MULTILINE | re.DOTALL)
_CHECK = "Correct it; `msgfmt -c` checks a catalogue."


@dataclass
class Entry:
    """One message. `above` has the comments and blank lines before it, obsolete entries too."""

    line: int = 0
    above: list[str] = field(default_factory=list)
    source_lines: list[str] = field(default_factory=list)
    target_lines: list[str] = field(default_factory=list)
    fields: dict[str, str] = field(default_factory=dict)

    @property
    def is_header(self) -> bool:
        """Whether this is the entry with the catalogue's metadata."""
        return self.fields.get("msgid") == "" and "msgctxt" not in self.fields

    @property
    def translations(self) -> list[str]:
        """The msgstr, or each plural form."""
        return [text for key, text in self.fields.items() if key.startswith("msgstr")]

    def comments(self, kind: str) -> dict[int, str]:
        """The entry's own comments that start with `#` and `kind`, by their index in `above`."""
        obsolete = [index for index, line in enumerate(self.above) if line.startswith("#~")]
        return {
            index: line.strip()[2:].removeprefix(" ")
            for index, line in enumerate(self.above)
            if line.strip().startswith(f"#{kind}") and not (obsolete and index < obsolete[-1])
        }

    @property
    def flags(self) -> list[str]:
        """Such as `fuzzy` and `c-format`."""
        return ",".join(self.comments(",").values()).replace(",", " ").split()

    @property
    def default(self) -> str | None:
        """Where ids are keys, as in Plone, the English from the comment `Default: "..."`."""
        found = _DEFAULT.search("\n".join(self.comments(".").values()))
        return found[1] if found else None

    def set_fuzzy(self, fuzzy: bool) -> None:
        """Add or remove the flag that asks for a review."""
        lines = self.comments(",")
        flags = [flag.strip() for line in lines.values() for flag in line.split(",")]
        flags = ["fuzzy"] * fuzzy + [flag for flag in flags if flag not in ("", "fuzzy")]
        place = min([*lines, *self.comments("|"), len(self.above)])
        self.above = [line for index, line in enumerate(self.above) if index not in lines]
        self.above[place:place] = [f"#, {', '.join(flags)}"] if flags else []

    def set_translations(self, texts: list[str]) -> None:
        """Replace the msgstr, or all plural forms."""
        plural = "msgid_plural" in self.fields
        self.target_lines = []
        for index, text in enumerate(texts):
            key = f"msgstr[{index}]" if plural else "msgstr"
            pieces = re.findall(r"[^\n]*\n|[^\n]+", text)
            quoted = [f'"{piece.translate(_ESCAPING)}"' for piece in pieces]
            first, *rest = quoted if len(quoted) == 1 else ['""', *quoted]
            self.target_lines += [f"{key} {first}", *rest]


def parse_catalogue(text: str, name: str) -> list[Entry]:
    """The entries. The last has no fields: it holds whatever follows the last message."""
    entries, key = [Entry()], ""
    for number, line in enumerate(text.split("\n"), 1):
        content = line.strip()
        if not content or content.startswith("#"):
            entries[-1].target_lines.append(line)  # It stays here only if the entry goes on.
            continue
        match = _LINE.fullmatch(content)
        if match is None or not (match[1] or key):
            problem = f"expected a comment, a keyword like msgid or a closed string. {_CHECK}"
            raise InputError.at(name, number, problem)
        if match[1]:
            previous, key = key, "".join(match[1].split())
            if previous.startswith("msgstr") and not key.startswith("msgstr"):
                previous = ""
                entries.append(Entry(target_lines=_take_comments(entries[-1])))
            if not _may_follow(key, previous, entries[-1]):
                raise InputError.at(name, number, f"{key} is out of place. {_CHECK}")
        strings = _STRINGS.findall(match["strings"])
        _extend(entries[-1], key, line, number, _unescape("".join(strings)))
    if key and not key.startswith("msgstr"):
        raise InputError.at(name, entries[-1].line, f"the message has no msgstr. {_CHECK}")
    rest = _take_comments(entries[-1])
    return [*(entry for entry in entries if entry.fields), Entry(above=rest)]


def catalogue_text(entries: list[Entry]) -> str:
    """The inverse of `parse_catalogue`."""
    return "\n".join(line for e in entries for line in (*e.above, *e.source_lines, *e.target_lines))


def metadata(entries: list[Entry]) -> dict[str, str]:
    """The fields of the header entry."""
    header = next(("".join(entry.translations) for entry in entries if entry.is_header), "")
    fields = (line.partition(":") for line in header.split("\n"))
    return {key.strip(): value.strip() for key, colon, value in fields if colon}


def _may_follow(key: str, previous: str, entry: Entry) -> bool:
    if key in _FOLLOWS:
        return previous in _FOLLOWS[key]
    if "msgid_plural" in entry.fields:
        return key == f"msgstr[{len(entry.translations)}]"
    return key == "msgstr" and previous == "msgid"


def _extend(entry: Entry, key: str, line: str, number: int, value: str) -> None:
    if not entry.fields:
        entry.line, entry.above = number, _take_comments(entry)
    if key.startswith("msgstr"):
        entry.target_lines.append(line)
    else:
        entry.source_lines += [*_take_comments(entry), line]
    entry.fields[key] = entry.fields.get(key, "") + value


def _take_comments(entry: Entry) -> list[str]:
    """Remove the comments and blank lines that follow the entry's last string."""
    lines, end = entry.target_lines, len(entry.target_lines)
    while end and lines[end - 1].strip()[:1] in ("", "#"):
        end -= 1
    entry.target_lines = lines[:end]
    return lines[end:]


def _unescape(text: str) -> str:
    def replace(match: re.Match[str]) -> str:
        if match[1]:
            return bytes(_bytes(match[1])).decode(errors="replace")
        return _ESCAPES.get(match[2], match[0])

    return _ESCAPE.sub(replace, text) if "\\" in text else text


def _bytes(escapes: str) -> Iterator[int]:
    for digits in escapes.split("\\")[1:]:
        yield int(digits[1:], 16) if digits[0] == "x" else int(digits, 8)
