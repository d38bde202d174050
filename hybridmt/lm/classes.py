"""Word classes induced from plain text, as a stand-in for tags."""

from collections import Counter
from collections.abc import Sequence

from hybridmt.native import _ngram

_PASSES = 6


def induce_classes(sentences: Sequence[Sequence[str]], count: int) -> dict[str, int]:
    """Put each word in one of `count` classes, numbered from 1, by the words around it."""
    frequencies = Counter(word for words in sentences for word in words)
    ids = {word: number for number, (word, _) in enumerate(frequencies.most_common(), 1)}
    text = [0]
    for words in sentences:
        text.extend([ids[word] for word in words])
        text.append(0)
    classes = _ngram.exchange(text, len(ids) + 1, max(1, count), _PASSES)
    return {word: classes[number] for word, number in ids.items()}
