"""Makes quotation marks match, where an engine took the two of a pair from different phrases."""

from hybridmt.datatypes import Words

_PAIRS = ("„“", "“”", '""', "„”", "””", "«»", "»«", "»»")
_MARKS = frozenset("".join(_PAIRS))


def match_quotes(words: Words, source: Words) -> tuple[Words, bool]:
    """The words with each odd pair made a real one, and whether a mark is left with no partner.

    The source's own pair is preferred. Nested marks, and a source with a lone one, are left alone.
    """
    places = [index for index, word in enumerate(words) if word in _MARKS]
    given = [word for word in source if word in _MARKS] if places else []
    theirs = list(map(str.__add__, given[::2], given[1::2]))
    if not places or len(given) % 2 or not set(theirs) <= set(_PAIRS):
        return words, False
    if len(places) % 2:
        return words, True
    result = list(words)
    for first, second in zip(places[::2], places[1::2], strict=True):
        opening, closing = words[first], words[second]
        if opening + closing not in _PAIRS:
            near = (p for p in (*theirs, *_PAIRS) if p[0] == opening or p[1] == closing)
            pair = next(near, _PAIRS[0])
            result[first], result[second] = pair[0], pair[1]
    return tuple(result), False
