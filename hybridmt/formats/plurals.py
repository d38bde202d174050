"""Plural forms: a language's rule, and the source text from which to translate each form."""

import gettext
import re
from typing import NamedTuple

from hybridmt.formats.safe import PLACEHOLDER, placeholders
from hybridmt.languages import base_language

MAX_FORMS = 20
_RULE = re.compile(r"nplurals\s*=\s*(\d{1,9})\s*;\s*plural\s*=([^;]+)")
_COUNT = re.compile(r"%(?:\d\$)?'?l{0,2}[diu]|%L?n|%\(\w+\)d|[%{]\(?\w*(?:count|num|\bn\b)\w*\W.?")


class Form(NamedTuple):
    """The text to translate. If `number` is set, it stands there for `placeholder`."""

    text: str
    number: str = ""
    placeholder: str = ""

    def finish(self, translation: str) -> str | None:
        """The translation with its placeholder back; None if the number did not come through."""
        if not self.number:
            return translation
        pattern = rf"(?<![\w%$.{{]){self.number}(?![\w$}}])"
        text, found = re.subn(pattern, lambda _: self.placeholder, translation)
        return text if found == 1 else None


def usual_rule(language: str) -> str:
    """The Plural-Forms header for a language."""
    from babel import UnknownLocaleError
    from babel.messages.plurals import get_plural

    for name in (language.replace("-", "_"), base_language(language)):
        try:
            return get_plural(name).plural_forms
        except (UnknownLocaleError, ValueError):
            continue
    return "nplurals=2; plural=(n != 1);"


def examples(rule: str) -> list[list[int]] | None:
    """For each form, the numbers from 1 to 200 that take it. None if the rule is unusable."""
    match = _RULE.search(rule)
    if match is None or not 0 < int(match[1]) <= MAX_FORMS:
        return None
    try:
        forms = list(map(gettext.c2py(match[2].strip()), range(1, 201)))
    except (ValueError, ArithmeticError, SyntaxError):
        return None
    return [[n for n, f in enumerate(forms, 1) if f == form] for form in range(int(match[1]))]


def source_form(singular: str, plural: str, numbers: list[int]) -> Form:
    """What to translate for the form that `numbers` take.

    The singular serves only where gettext accepts its placeholders. A form beyond the first
    plural gets a real number, so that the engines choose its ending: `5 files` for `%d files`.
    """
    if 1 in numbers and 2 not in numbers:
        one, many = placeholders(singular), placeholders(plural)
        omits_names = set(one) <= set(many) and all(p.startswith(("%(", "{")) for p in many)
        fits = sorted(one) == sorted(many) or (numbers == [1] and omits_names)
        return Form(singular if fits else plural)
    found = list(PLACEHOLDER.finditer(plural))
    counts = found if len(found) == 1 else [m for m in found if _COUNT.fullmatch(m[0])]
    unnumbered = sum(not m[0].startswith(("%(", "{")) or m[0] == "{}" for m in found)
    if len(counts) != 1 or (len(found) > 1 and unnumbered) or not numbers or 2 in numbers:
        return Form(plural)
    before, after = plural[: counts[0].start()], plural[counts[0].end() :]
    if before[-1:].strip() or not after.startswith(" ") or str(numbers[0]) in plural:
        return Form(plural)
    return Form(f"{before}{numbers[0]}{after}", str(numbers[0]), counts[0][0])
