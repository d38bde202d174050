"""Makes a hypothesis hold each of the source's protected tokens exactly once."""

from collections import Counter
from dataclasses import replace

from hybridmt.datatypes import Hypothesis, Sentence, is_mask, protected_key
from hybridmt.text.quotes import match_quotes


def repair(hypothesis: Hypothesis, source: Sentence) -> Hypothesis:
    """A hypothesis with its protected tokens right and its quotation marks matched.

    The feature `repairs` counts the tokens that were put right, and a mark with no partner.
    """
    hypothesis = _repair_protected(hypothesis, source)
    if hypothesis.written is not None:
        return hypothesis
    words, lone = match_quotes(hypothesis.words, source.words)
    if words == hypothesis.words and not lone:
        return hypothesis
    repairs = hypothesis.features.get("repairs", 0) + lone
    return replace(hypothesis, words=words, features={**hypothesis.features, "repairs": repairs})


def _repair_protected(hypothesis: Hypothesis, source: Sentence) -> Hypothesis:
    """Drop what is doubled or invented, and put back what is lost where it is likeliest to belong.

    Finished text from an outside system may spell its numbers as it likes.
    """
    key_of = protected_key if hypothesis.written is None else _mask_key
    wanted = [
        (i, key) for i, t in enumerate(source.tokens) if t.protected and (key := key_of(t.form))
    ]
    keys = [None if word[0].isalpha() else key_of(word) for word in hypothesis.words]
    if not wanted and not any(keys):
        return hypothesis
    missing = Counter(key for _, key in wanted)
    # Each slot holds a word and its index in the hypothesis, which a restored word lacks.
    slots: list[tuple[str, int | None]] = []
    strays, dropped = [], 0
    for index, (word, key) in enumerate(zip(hypothesis.words, keys, strict=True)):
        if key is not None and missing[key] > 0:
            missing[key] -= 1
        elif key is not None and (key in missing or is_mask(word)):
            dropped += 1
            continue
        elif key is not None:
            strays.append((word, index))
        slots.append((word, index))
    repairs = dropped + missing.total()
    if not repairs:
        return hypothesis
    for position, key in wanted:
        if missing[key] > 0:
            missing[key] -= 1
            form = source.tokens[position].form
            if strays and not is_mask(form):  # another number stands in its place
                slots[slots.index(strays.pop(0))] = (form, None)
            else:
                slots.insert(_place(position, slots, hypothesis, source), (form, None))
    moved = {old: new for new, (_, old) in enumerate(slots)}
    return replace(
        hypothesis,
        words=tuple(word for word, _ in slots),
        alignment=tuple((s, moved[t]) for s, t in hypothesis.alignment if t in moved),
        features={**hypothesis.features, "repairs": repairs},
    )


def _mask_key(word: str) -> str | None:
    return word if is_mask(word) else None


def _place(
    position: int, slots: list[tuple[str, int | None]], hypothesis: Hypothesis, source: Sentence
) -> int:
    """After the translation of the token before it; failing that, as far along as it was."""
    if position == 0:
        return 0
    if position == len(source.tokens) - 1:
        return len(slots)
    linked = {t for s, t in hypothesis.alignment if s == position - 1}
    before, after = source.tokens[position - 1].form, source.tokens[position + 1].form
    guess = round(position * len(slots) / (len(source.tokens) - 1))
    places = [i + 1 for i, (word, old) in enumerate(slots) if old in linked or word == before]
    places = places or [i for i, (word, _) in enumerate(slots) if word == after]
    return min(places, key=lambda place: abs(place - guess), default=guess)
