"""The keys under which a phrase index knows a source word."""

from collections.abc import Callable, Sequence

from hybridmt import Words, is_mask, is_protected

_ANY_MASK = "⟦⟧"


def prefix(word: str) -> str:
    """A stem that needs no resource."""
    return word[:5].lower()


BUILT_IN: dict[str, Callable[[str], str]] = {"form": str, "lower": str.lower, "prefix": prefix}


def keys(view: str, words: Words, given: Sequence[str] | None = None) -> list[str]:
    """A built-in view of `words`, or the `given` one.

    All masks share a key. So do numbers of one shape, in every view but `form`.
    """
    found = list(map(BUILT_IN[view], words) if given is None else given)
    for position, word in enumerate(words):
        if not word[0].isalpha() and is_protected(word):
            if is_mask(word):
                found[position] = _ANY_MASK
            else:
                shape = "0" + "".join(sign for sign in word if not sign.isdecimal())
                found[position] = word if view == "form" else f"⟦{shape}⟧"
    return found
