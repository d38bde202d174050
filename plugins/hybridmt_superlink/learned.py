"""The links that frequencies offer for a token, weighed by its conditions and superlinks."""

from collections.abc import Callable, Iterator
from functools import cached_property, lru_cache
from math import log
from pathlib import Path
from typing import NamedTuple

from hybridmt import Words
from hybridmt_superlink.conditions import Surroundings, TargetTagger
from hybridmt_superlink.constraints import Constraints
from hybridmt_superlink.forms import BASES, Analogies
from hybridmt_superlink.grammar import Entry, Grammar
from hybridmt_superlink.links import FORWARD, NO_CONTEXT, NO_ORDER, OWN, Link, Own, plus
from hybridmt_superlink.notation import attaches, label, unspell
from hybridmt_superlink.tables import SortedTable, read_rows
from hybridmt_superlink.tags import ATTACH_RIGHT

_CACHE = 1 << 14  # tokens, whose links take up to 10 kB
_MOST = 10
_MARGIN = 5.0  # nats behind the best link
_WELL_KNOWN = 60  # A word seen this often has shown its forms.
_FORMS = 6
_REGULAR = 0.25  # the share of words with its ending that have such a form
_INHERITED = ("forward", "backward", "lexical_forward", "lexical_backward", "rare")


class _Form(NamedTuple):
    token: str
    base: Link
    odds: float  # the log of its probability as a translation
    regular: bool


class Learned:
    """Reads the tables in `folder`, as far as the text asks for them.

    `known` says whether the language model has a word.
    """

    def __init__(
        self, folder: Path | None, grammar: Grammar, superlinks: bool, known: Callable[[str], bool]
    ) -> None:
        self._folder, self._written, self._known = folder, grammar.transfer, known
        self._superlinks = superlinks
        enriched = {row[0]: row[1] for row in read_rows(folder, "enriched")}
        self.tagger = TargetTagger(grammar.target, enriched)
        self._transfer = SortedTable(folder, "transfer")
        self.begins = lru_cache(1 << 16)(self._transfer.has_prefix)
        self._counted = lru_cache(_CACHE)(self._read_links)
        self.links = lru_cache(_CACHE)(self._all_links)
        self._constraints = Constraints(folder, self.links)

    def in_context(self, key: str, around: Surroundings, start: int, stop: int) -> list[Link]:
        """The most promising links for the span that `key` names."""
        links = self.links(key)
        if not links or not self._superlinks:
            return list(links[:_MOST])
        ambiguous = len(self._counted(key)[1]) > 1
        rows = self._constraints.features(key, around, start, stop, ambiguous)
        promises = [link.promise + 0.3 * sum(row) for link, row in zip(links, rows, strict=True)]
        order = sorted(range(len(links)), key=promises.__getitem__, reverse=True)[:_MOST]
        # The margin counts from a link that stands alone, since a stem may find no head.
        best = next((i for i in order if not links[i].is_stem), order[0])
        return [
            Link(promises[i], links[i].values[:OWN] + rows[i] + NO_ORDER, *links[i][2:])
            for i in order
            if promises[i] > promises[best] - _MARGIN
        ]

    def is_familiar(self, key: str) -> bool:
        """Whether the corpus has a word, so that the models can judge what stands beside it."""
        return self.begins(f"{key}\t") or self.begins(f"{key.lower()}\t")

    def link(self, token: str, labels: Words, origin: str, size: int, **named: float) -> Link:
        """A link with these features and the ones that its words imply."""
        words, supertag = unspell(token), self.tagger.supertag(token)
        stem = ATTACH_RIGHT in supertag.operations
        unseen = sum([not self._known(word) for word in words[: len(words) - stem]])
        own = Own(1, size - 1, not words, stem, unseen, unseen * (origin == "listed"), **named)
        promise = own.forward + 0.2 * own.backward + own.analogy - own.formed
        row = own + NO_CONTEXT + NO_ORDER
        return Link(promise, row, token, words, supertag, labels, origin, size)

    def _read_links(self, key: str) -> tuple[int, tuple[Link, ...]]:
        """How often a token was seen, and its links: the learned ones and those listed."""
        rows = [row.split("\t") for row in self._transfer.rows(key)]
        listed = {e.target: e.frequency for e in self._listed(key)}
        total = (int(rows[0][2]) if rows else 0) + sum(listed.values())
        if not total:
            return 0, ()
        seen = {row[0] for row in rows}
        rows += [[t, "0", "0", "0", "-1", "-1", ""] for t in listed if t not in seen]
        size, links = len(unspell(key)), []
        for target, joint, _, alone, forward, backward, parts in rows:
            count = int(joint) + listed.get(target, 0)
            pieces = map(label, key.split("_"), parts.split()) if parts else [label(key, target)]
            features = {
                "forward": log(count / total),
                "backward": log(count / (int(alone) + listed.get(target, 0))),
                "lexical_forward": float(forward),
                "lexical_backward": float(backward),
                "rare": 1 / count,
            }
            origin = "listed" if target in listed else "learned"
            links.append(self.link(target, tuple(pieces), origin, size, **features))
        return total, tuple(links)

    def _listed(self, key: str) -> list[Entry]:
        entries = [e for e in self._written.get(key, ()) if e.frequency and e.condition is None]
        return [e for e in entries if self._superlinks or not attaches(e.target)]

    def _all_links(self, key: str) -> tuple[Link, ...]:
        """Counted links, those of the word in lower case, and forms made by analogy."""
        total, counted = self._counted(key)
        found = {link.token: link for link in counted}
        if total < _WELL_KNOWN and key != key.lower():
            for link in (k for k in self.links(key.lower())[:_MOST] if k.origin != "analogy"):
                self._add(found, _capitalised(link) if key[0].isupper() else link, total)
                self._add(found, link, total + 1)
        elif total < _WELL_KNOWN and self._superlinks and key.replace("_", "").isalpha():
            for form in sorted(self._formed(key, total), key=lambda form: -form.odds)[:_FORMS]:
                if form.token not in found:
                    found[form.token] = self._like(form)
        return tuple(sorted(found.values(), key=lambda link: -link.promise)[: 2 * _MOST])

    def _add(self, found: dict[str, Link], link: Link, total: int) -> None:
        if link.token not in found:
            cost = -log(total + 1)
            row = plus(link.values, "forward", cost)
            found[link.token] = link._replace(promise=link.promise + cost, values=row)

    def _formed(self, key: str, total: int) -> Iterator[_Form]:
        """Forms of a word's best translations. Only a known word becomes a compound's stem."""
        bases = [link for link in self._counted(key)[1] if link.token.isalpha()]
        for base in sorted(bases, key=lambda link: -link.promise)[:BASES]:
            for form, chance in self._analogies.forms(base.token):
                if not attaches(form) or self._known(base.token):
                    odds = base.values[FORWARD] + log(chance / (1 + total * 0.1))
                    yield _Form(form, base, odds, chance >= _REGULAR and not attaches(form))

    def _like(self, form: _Form) -> Link:
        """A form shares its base's features, and its place in the model of links."""
        base, own = form.base, Own(*form.base.values[:OWN])
        features = {feature: getattr(own, feature) for feature in _INHERITED}
        features |= {"formed": not form.regular, "analogy": form.odds - own.forward}
        return self.link(form.token, base.labels, "analogy", base.size, **features)

    @cached_property
    def _analogies(self) -> Analogies:
        return Analogies(read_rows(self._folder, "forms"))


def _capitalised(link: Link) -> Link:
    if not link.words:
        return link
    first, *rest = link.words
    words = (first[0].upper() + first[1:], *rest)
    return link._replace(token=link.token[0].upper() + link.token[1:], words=words)
