"""The target words that may fill one position, each with its features.

Three kinds of evidence meet here: the rules' output, the corpus's translations of the word form,
and the form's respelling. A word that several of them support scores best.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from math import log
from typing import NamedTuple

from hybridmt import Words, is_mask
from hybridmt_shallow.caches import CACHE_SIZE
from hybridmt_shallow.learned_forms import UNSEEN, LearnedForms, Seen
from hybridmt_shallow.lexical import LexicalTransfer, trust
from hybridmt_shallow.nodes import Node, Option
from hybridmt_shallow.outputs import Output, cased, outputs
from hybridmt_shallow.spelling import RARE
from hybridmt_shallow.structures import Changes
from hybridmt_shallow.units import surface

_RULES, _CORPUS, _SPELLING = 1.0, 0.8, 0.4  # shares in the mixture
_FLOOR = 0.002
_SURE = 0.5  # the share of written entries from which a word needs no respelling
_MOST_CANDIDATES, _LEAST_RATIO = 6, 0.02


class Values(NamedTuple):
    """An edge's features; docs/shallow.md explains each."""

    mixture: float = 0
    rules: float = 0
    written: float = 0
    forward: float = 0
    backward: float = 0
    spelling: float = 0
    unruled: float = 0
    disagrees: float = 0
    unseen: float = 0
    unlisted: float = 0
    frequency_gap: float = 0
    renamed: float = 0
    expression: float = 0
    loose: float = 0
    hint: float = 0
    pairs: float = 0
    user: float = 0


class Candidate(NamedTuple):
    """Target words, and their lemma if the rules made them."""

    words: Words
    values: Values
    lemma: str = ""


@dataclass(frozen=True, eq=False, slots=True)
class Slot:
    """A position's candidates. Equal slots are mostly one object, which makes them cheap keys."""

    candidates: tuple[Candidate, ...]


class _Evidence(NamedTuple):
    seen: Seen
    spelled: Mapping[Words, float]


class Candidates:
    """Makes and remembers slots."""

    def __init__(
        self, lexicon: LexicalTransfer, forms: LearnedForms | None, in_model: Callable[[str], bool]
    ) -> None:
        self._lexicon, self._forms, self._in_model = lexicon, forms, in_model
        self._slot = lru_cache(CACHE_SIZE)(self._fill)
        self._scored = lru_cache(CACHE_SIZE)(self._score)
        self._evidence = lru_cache(CACHE_SIZE)(self._gather)
        self.union = lru_cache(CACHE_SIZE)(_union)

    def slot(self, node: Node, attached: bool) -> Slot:
        """The slot of a translated node; `attached` says that it is part of a phrase."""
        form = "" if node.generation else surface(node.structure.text("form"))
        options = node.options or ()
        if not options and not form:
            return Slot((Candidate(tuple(node.structure.text("lemma").split()), Values()),))
        return self._slot(form, options, node.before, node.after, attached)

    def _fill(
        self,
        form: str,
        options: tuple[Option, ...],
        before: Changes,
        after: Changes,
        attached: bool,
    ) -> Slot:
        if is_mask(form) or form[:1].isdecimal() or (not options and not form[-1].isalpha()):
            return Slot((Candidate(tuple(form.split()), Values()),))
        generated: dict[Words, Output] = {}
        for words, output in outputs(self._lexicon.synthesiser, options, before, after, attached):
            words = cased(words, form)
            if words not in generated or output[:3] > generated[words][:3]:
                generated[words] = output._replace(
                    witness=output.witness and cased(output.witness, form)
                )
        fixed = any(name == "target" for name, _ in before + after)
        return self._scored("" if fixed else form, tuple(generated.items()), attached)

    def _gather(self, form: str) -> _Evidence:
        seen = self._forms.get(form) if self._forms else UNSEEN
        if self._forms and not seen.occurrences and form != form.lower():
            count, rows = self._forms.get(form.lower())
            seen = Seen(count, {cased(words, form): row for words, row in rows.items()})
        spelling = self._lexicon.spelling
        guesses = spelling.guesses(form) if spelling and form else {}
        return _Evidence(seen, {tuple(text.split()): p for text, p in guesses.items()})

    def _score(self, form: str, made: tuple[tuple[Words, Output], ...], attached: bool) -> Slot:
        generated = dict(made)
        evidence = self._evidence(form)
        replaced = {offer.witness for offer in generated.values()}
        copies = [tuple(form.split())] if form and (form != form.lower() or not made) else []
        rivals = self._rivals(form, generated, evidence)
        others = [words for words in (*rivals, *copies) if words not in replaced]
        candidates = [
            self._candidate(words, form, generated, evidence, attached)
            for words in dict.fromkeys([*generated, *others])
        ]
        candidates.sort(key=lambda found: (-found.values.user, -found.values.mixture))
        least = candidates[0].values.mixture + log(_LEAST_RATIO)
        return Slot(tuple(c for c in candidates[:_MOST_CANDIDATES] if c.values.mixture >= least))

    def _rivals(
        self, form: str, generated: Mapping[Words, Output], evidence: _Evidence
    ) -> list[Words]:
        """The corpus's translations and the respellings that may compete with the rules' output.

        A written entry outweighs a single link and, if it gives a real word, any guess.
        """
        occurrences, translations = evidence.seen
        written = {words: offer.written for words, offer in generated.items() if offer.written}
        seen = [
            w for w, (p, _) in translations.items() if not written or round(p * occurrences) > 1
        ]
        sure = any(p > _SURE and not self._lookup(w, form)[0] for w, p in written.items())
        return seen if sure and form.islower() else [*seen, *evidence.spelled]

    def _candidate(
        self,
        words: Words,
        form: str,
        generated: Mapping[Words, Output],
        evidence: _Evidence,
        attached: bool,
    ) -> Candidate:
        offer = generated.get(words, Output())
        key = words if offer.witness is None else offer.witness
        forward, backward = evidence.seen.translations.get(key, (0, 0))
        spelled, believed = evidence.spelled.get(key, 0), trust(evidence.seen.occurrences)
        mixture = _RULES * offer.probability + _CORPUS * believed * forward + _SPELLING * spelled
        unruled = bool(generated) and words not in generated
        unlisted, gap = self._lookup(words, form)
        values = Values(
            mixture=log(_FLOOR + mixture / (_RULES + _CORPUS + _SPELLING)) if form else 0,
            rules=offer.probability,
            written=offer.written,
            forward=believed * forward,
            backward=believed * backward,
            spelling=spelled,
            unruled=unruled,
            disagrees=unruled and attached,
            unseen=sum(not self._in_model(word) for word in words),
            unlisted=unlisted,
            frequency_gap=gap,
            renamed=form != form.lower() and words != (form,),
            user=offer.user,
        )
        return Candidate(words, values, offer.lemma)

    def _lookup(self, words: Words, form: str) -> tuple[int, float]:
        """How many words the target list lacks, and how far the rarest is from the source."""
        spelling = self._lexicon.spelling
        if not (spelling and form and words):
            return 0, 0
        found = [spelling.target_words.frequency(word.lower()) for word in words if word.isalpha()]
        rarest = max(RARE, min((frequency or 0 for frequency in found), default=0))
        source = spelling.source_words.frequency(form.lower()) or RARE
        return found.count(None), abs(rarest - source)


def _union(slots: Iterable[Slot]) -> Slot:
    """One slot with the best-supported candidate for each target of several."""
    best: dict[Words, Candidate] = {}
    candidates = [candidate for slot in slots for candidate in slot.candidates]
    for candidate in sorted(candidates, key=lambda c: (-c.values.user, -c.values.mixture)):
        best.setdefault(candidate.words, candidate)
    return Slot(tuple(best.values())[: 2 * _MOST_CANDIDATES])
