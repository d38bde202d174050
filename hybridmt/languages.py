"""Language codes as people write them."""

import re
from contextlib import suppress
from functools import cache, lru_cache

from hybridmt.errors import InputError

UNSPACED = r"\p{Han}\p{Hiragana}\p{Katakana}ー"
"""For a class of `regex`: the letters of the scripts that put no space between words."""

_PLAIN = re.compile(r"[a-z]{2}")


def language_code(code: str) -> str:
    """The standard tag: `cs` for `CS`, `ces` or `cze`, and `pt-BR` for `pt_BR`."""
    if _PLAIN.fullmatch(code):
        return code
    import langcodes

    try:
        tag = langcodes.standardize_tag(re.sub(r"[.@].*", "", code.strip()))
    except ValueError:
        tag = "und"
    if tag.startswith("und") or not langcodes.tag_is_valid(tag):
        raise InputError(f"'{code}' is not a language code. Use one like cs, ces or pt-BR.")
    return tag


def base_language(tag: str) -> str:
    """A standard tag without its script and region."""
    return tag.partition("-")[0]


def same_language(code: str, tag: str) -> bool:
    """Whether a code from a file names the language of a standard tag, in whatever region."""
    return base_language(known_language(code) or "") == base_language(tag)


@lru_cache(maxsize=1024)
def known_language(code: str) -> str | None:
    """The standard tag, or None for what is no language code."""
    try:
        return language_code(code)
    except InputError:
        return None


@cache
def language_names(tag: str) -> frozenset[str]:
    """What a column of this language may be called: its codes, and its English and own name.

    Each is given alone and with a region, as case-folded words with spaces between them.
    """
    import langcodes
    from babel import Locale, UnknownLocaleError
    from babel.core import get_global

    base = base_language(tag)
    language = langcodes.Language.get(base)
    names = {tag, base}
    with suppress(LookupError):
        names |= {language.to_alpha3(), language.to_alpha3(variant="B")}
    with suppress(UnknownLocaleError, ValueError):
        own, english = Locale.parse(base), Locale("en")
        names |= {own.language_name or base, english.languages.get(base, base)}
        spoken = get_global("territory_languages")
        regions = [region for region in spoken if base in spoken[region]]
        regions += [english.territories.get(region, region) for region in regions]
        names |= {f"{name} {more}" for name in names for more in (base, *regions)}
    return frozenset(" ".join(re.findall(r"[^\W_]+", name.casefold())) for name in names)


def language_pair(name: str) -> tuple[str, str]:
    """The two tags in a name like `cs-sk`, `en-pt_BR` or `zh-Hans-en`."""
    parts = name.split("-")
    # A region or script after a hyphen is written as BCP 47 does: `BR`, `419` or `Hans`.
    starts = [i for i, part in enumerate(parts) if i and re.match(r"[a-z]{2,3}(_|$)", part)]
    cut = 1 if len(parts) == 2 else starts[0] if len(starts) == 1 else 0
    if not cut:
        raise InputError(f"'{name}' is not a language pair. Write it like cs-sk or en-pt_BR.")
    return language_code("-".join(parts[:cut])), language_code("-".join(parts[cut:]))


def by_character(tag: str) -> bool:
    """Whether the language is split, combined and scored by character."""
    return base_language(tag) in ("zh", "ja", "yue")
