"""Language codes as people write them."""

import re

from hybridmt.errors import InputError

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


def language_pair(name: str) -> tuple[str, str]:
    """The two tags in a name like `cs-sk`, `en-pt_BR` or `zh-Hans-en`."""
    parts = name.split("-")
    # A region or script after a hyphen is written as BCP 47 does: `BR`, `419` or `Hans`.
    starts = [i for i, part in enumerate(parts) if i and re.match(r"[a-z]{2,3}(_|$)", part)]
    cut = 1 if len(parts) == 2 else starts[0] if len(starts) == 1 else 0
    if not cut:
        raise InputError(f"'{name}' is not a language pair. Write it like cs-sk or en-pt_BR.")
    return language_code("-".join(parts[:cut])), language_code("-".join(parts[cut:]))
