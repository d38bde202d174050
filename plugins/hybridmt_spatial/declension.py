"""The case forms of a name, from the endings in its language's ontology."""

from collections.abc import Mapping, Sequence

from hybridmt import InputError

NOMINATIVE, GENITIVE, DATIVE, ACCUSATIVE, INSTRUMENTAL, LOCATIVE = CASES = tuple(range(6))
Paradigms = Mapping[str, Sequence[str]]


class Declension:
    """In a language without endings, every case is the name itself."""

    def __init__(self, words: Mapping[str, Sequence[str]]) -> None:
        self._nouns = _paradigms(words.get("nounEndings", ()))
        self._adjectives = _paradigms(words.get("adjectiveEndings", ()))
        self._conjunctions = words.get("conjunctions", ())

    def form(self, name: str, case: int) -> str:
        """The last word of each conjunct declines, and so do the adjectives before it."""
        words = name.split()
        heads = [after in self._conjunctions for after in words[1:]] + [True]
        return " ".join(
            _decline(word, self._nouns if head else self._adjectives, case)
            for word, head in zip(words, heads, strict=True)
        )

    def forms(self, name: str, cases: Sequence[int] = CASES) -> tuple[str, ...]:
        """The distinct forms in these cases."""
        if not self._nouns:
            return (name,)
        return tuple(dict.fromkeys(self.form(name, case) for case in cases))


def _paradigms(entries: Sequence[str]) -> Paradigms:
    paradigms = {}
    for entry in entries:
        endings = entry.split(",")
        if len(endings) != len(CASES):
            raise InputError(
                f"the paradigm '{entry}' has {len(endings)} endings. Give {len(CASES)}, with "
                "commas and no spaces between them."
            )
        paradigms[endings[NOMINATIVE]] = endings
    return paradigms


def _decline(word: str, paradigms: Paradigms, case: int) -> str:
    for start in range(len(word)):
        if endings := paradigms.get(word[start:]):
            return word[:start] + endings[case]
    return word
