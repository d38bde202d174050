"""From a form to the lemmas that it may have.

Alternations are free rewritings and cannot be run backwards. So the build inflects a sample of
lemmas and counts how the tail of a form maps to the tail of its lemma. Analysis proposes lemmas by
these tails, and keeps those whose table does have the form.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import lru_cache
from os.path import commonprefix
from pathlib import Path

from hybridmt_morphology.database import Tables, write_tables
from hybridmt_morphology.paradigms.lexicon import Lexicon
from hybridmt_morphology.paradigms.tables import Grammar, Table

_CONTEXT = 3
"""How many letters before the changing part a guess looks at."""
_LONGEST = 12
_NAME = "index.sqlite"


def build_index(folder: Path, grammar: Grammar, lexicon: Lexicon, sample: Iterable[str]) -> None:
    """Store the forms of listed words, and the tails of the sample and of each paradigm's model."""
    listed: dict[str, dict[str, None]] = defaultdict(dict)
    for lemma, paradigms in grammar.listed.items():
        for paradigm in paradigms:
            for form in _forms(grammar, lemma, paradigm):
                listed[form][lemma] = None
    tables = [(x.lemma, x.paradigm) for lemma in sample for x in lexicon.lexemes(lemma)[:1]]
    tables += [(paradigm.name, paradigm) for paradigm in grammar.paradigms]
    tails: dict[str, Counter[str]] = defaultdict(Counter)
    for lemma, paradigm in tables:
        for form in _forms(grammar, lemma, paradigm) if paradigm.prior is not None else ():
            shared = len(commonprefix([form, lemma]))  # noqa: RUF071, these are not paths
            for start in range(max(0, shared - _CONTEXT), shared + 1):
                tails[form[start:]][lemma[start:]] += 1
    rows = {
        "listed": [(form, "\t".join(lemmas)) for form, lemmas in sorted(listed.items())],
        "tails": [(tail, _shares(counts)) for tail, counts in sorted(tails.items())],
    }
    write_tables(folder / _NAME, rows)


def _forms(grammar: Grammar, lemma: str, paradigm: Table) -> list[str]:
    return sorted({form for _, forms in grammar.inflect(lemma, [paradigm]) for form in forms})


def _shares(counts: Counter[str]) -> str:
    total = counts.total() + 3  # a tail seen once says little
    return "\n".join(f"{tail}\t{count / total:.3g}" for tail, count in sorted(counts.items()))


class Index:
    """Reads what `build_index` wrote."""

    def __init__(self, folder: Path) -> None:
        self._database = Tables(folder / _NAME)
        self._tails = lru_cache(32768)(self._read_tails)

    def listed(self, form: str) -> list[str]:
        """The listed lemmas that have this form."""
        lemmas: str | None = self._database.get("listed", form)
        return lemmas.split("\t") if lemmas else []

    def propose(self, form: str) -> dict[str, float]:
        """Possible lemmas, each with a weight from the form's ending alone."""
        weights: dict[str, float] = {}
        for cut in range(max(0, len(form) - _LONGEST), len(form) + 1):
            stem = form[:cut]
            for ending, weight in self._tails(form[cut:]):
                lemma = stem + ending
                weights[lemma] = weights.get(lemma, 0.0) + weight
        return weights

    def _read_tails(self, tail: str) -> tuple[tuple[str, float], ...]:
        rows = (row.split("\t") for row in (self._database.get("tails", tail) or "").splitlines())
        return tuple((ending, float(share) * 2 ** len(tail)) for ending, share in rows)

    def close(self) -> None:
        """Close the file."""
        self._database.close()
