"""Who backed each word of the final translation, and what else was proposed in its place.

The final translation is the ranker's choice. It need not be the combiner's best path, nor any path
of the network that the trace holds, so it is aligned with that network here.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from rapidfuzz.distance import Indel, Levenshtein

Json = Mapping[str, Any]


def with_backing(sentence: Json) -> dict[str, Any]:
    """An explained sentence with `same_as`, and with more on each of its `words`.

    `engines` have the word in their best output, and `runners_up` only in a later one. `slot` is
    its place in the network, if it has one, and `alternatives` are the other words proposed there.
    """
    forms = [word["form"] for word in sentence["words"]]
    combiner = sentence["combiner"] or {"words": None, "trace": {}}
    slots = [slot["arcs"] for slot in combiner["trace"].get("network", {}).get("slots", ())]
    facing = {name: _facing(forms, found["words"]) for name, found in sentence["engines"].items()}
    words = []
    for index, (word, slot) in enumerate(zip(sentence["words"], place(forms, slots), strict=True)):
        best = {name: others[index] for name, others in facing.items()}
        backers = _backers(best, () if slot is None else slots[slot])
        own = backers.pop(word["form"], {"engines": [], "runners_up": []})
        alternatives = [{"form": form, **names} for form, names in backers.items()]
        words.append({**word, **own, "slot": slot, "alternatives": alternatives})
    same_as = {
        "engines": [name for name, found in sentence["engines"].items() if found["words"] == forms],
        "combiner": combiner["words"] == forms,
    }
    return {**sentence, "words": words, "same_as": same_as}


def place(words: Sequence[str], slots: Sequence[Sequence[Json]]) -> list[int | None]:
    """The slot of each word, in rising order; None for a word that the network lacks there.

    As many words as can be are placed, then as few slots without an empty arc as can be are
    skipped, and then the combiner's own arcs are preferred. It takes O(words * slots).
    """
    unit = len(slots) + 1
    gains = [
        {arc["word"]: (unit**2 if arc["word"] else 0) + unit + arc["chosen"] for arc in arcs}
        for arcs in slots
    ]
    best = [[0] * (len(words) + 1)]
    for gain in gains:
        above, skip = best[-1], gain.get("", 0)
        row = [above[0] + skip]
        for j, word in enumerate(words):
            row.append(max(row[j], above[j + 1] + skip, above[j] + gain.get(word, 0)))
        best.append(row)
    places: list[int | None] = [None] * len(words)
    i, j = len(slots), len(words)
    while i and j:
        gain, word = gains[i - 1], words[j - 1]
        if word in gain and best[i][j] == best[i - 1][j - 1] + gain[word]:
            i, j = i - 1, j - 1
            places[j] = i
        elif best[i][j] == best[i][j - 1]:
            j -= 1
        else:
            i -= 1
    return places


def _backers(best: Mapping[str, str], arcs: Sequence[Json]) -> dict[str, dict[str, list[str]]]:
    """For each word proposed at one place. `best` is what each engine's best output has there."""
    listed = {arc["word"]: arc["systems"] for arc in arcs}
    return {
        form: {
            "engines": [name for name in best if best[name] == form],
            "runners_up": [name for name in listed.get(form, ()) if best.get(name) != form],
        }
        for form in dict.fromkeys([*best.values(), *listed])
    }


def _facing(words: Sequence[str], others: Sequence[str]) -> list[str]:
    """For each word, the one that stands in its place in `others`; empty for none.

    A word that is merely somewhere else in `others` faces itself.
    """
    facing = [""] * len(words)
    for edit in Levenshtein.opcodes(words, others):
        if edit.tag == "replace":
            facing[edit.src_start : edit.src_end] = others[edit.dest_start : edit.dest_end]
    spare = list(others)
    for block in Indel.opcodes(words, others).as_matching_blocks():
        for index in range(block.a, block.a + block.size):
            facing[index] = words[index]
            spare.remove(words[index])
    for index, word in enumerate(words):
        if facing[index] != word and word in spare:
            facing[index] = word
            spare.remove(word)
    return facing
