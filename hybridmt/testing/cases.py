"""Model-written lines that no engine may damage. `<A>` and `<B>` stand for words of the pair."""

from typing import NamedTuple


class Case(NamedTuple):
    """The translation of `line` holds each of `once` exactly once, and none of `never`."""

    kind: str
    line: str
    once: tuple[str, ...] = ()
    never: tuple[str, ...] = ()


def _holding(kind: str, line: str, *once: str) -> Case:
    return Case(kind, line.format(*once), once)


CASES = (
    _holding("printf", "<A> {} <B> {} ({}).", "%2$s", "%1$d", "%.2f"),
    _holding("named printf", "<A> {}, <B> {}.", "%(user)s", "%(total)d"),
    _holding("braces", "<A> {} <B> {} {}.", "{path}", "{{ item.name }}", "{0}"),
    _holding("placeholders at the edges", "{} <b> {}", "%s", "{end}"),
    _holding("Weblate's placeholders", "<A> {} <b> {}.", "[X27X]", "[X1X]"),
    _holding("address", "<A> {} <b>.", "https://example.com/x?y=3&z=4"),
    _holding("e-mail", "<A>: {}.", "help@example.com"),
    _holding("reserved by Moses", "<A> {} {} <b> {}", "x|y", "[z]", "#4"),
    _holding("reserved by Apertium", "<A> {} <b> {} {}", "^q$", "6*7", "u\\v"),
    Case("bare symbols", "<A> | <b> @ <b> < <b> ~ <b>", (" | ", " @ ", " < ", " ~ ")),
    Case("slash", "<A>/<b>", ("/",), (" /", "/ ")),
    _holding("entities", "<A> {} <b> {}.", "&lt;br&gt;", "&amp;"),
    _holding("inline tags", "<A> {}<b>{}.", '<a href="/x">', "</a>"),
    _holding("time, decimal comma and units", "<A> {}, <b> {}, {}.", "18:45", "2,5 mA", "pH 9"),
    _holding("emoji", "<A> {} <B>.", "🚀"),
    _holding("another script", "<A> {} <b>.", "大阪"),
    Case("quotation marks", "<A> „<B>“.", ("„", "“"), ("„ ", " “", " .")),
    Case("brackets", "<A> (<b>), <b>!", ("(", ")"), ("( ", " )", " ,", " !")),
    Case("line separator", "<A>\u2028<B>"),
    Case("form feed and carriage return", "<A>\f<B>\r<b>"),
)
UNTRANSLATABLE = ("", "   ", "=== * ===", "%s", "12:00")
LEAKS = ("⟦", "@-@", "\n", "&#", "&quot;", "&apos;", "[X2X]", "[X3X]", "\\[")
"""What engines write among themselves, and users never see."""
