"""What word lists say of a form: how common it is, and which lemma it belongs to."""

from collections.abc import Collection, Mapping
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from hybridmt import Context, base_language, wordlists
from hybridmt_morphology.database import Tables, write_tables
from hybridmt_morphology.paradigms.hunspell import Hunspell

_VERSION = 1
_SAMPLE = 1500


class Word(NamedTuple):
    """`zipf` is log10 of the uses in 10^9 words, or 0 for a word too rare to be counted."""

    zipf: float
    lemmas: tuple[str, ...]


class WordLists:
    """simplemma's and wordfreq's lists, in one table, and a hunspell dictionary."""

    def __init__(self, context: Context, lists: bool, hunspell: Path | None) -> None:
        language = base_language(context.language) if lists else ""
        self.folder = context.step(
            f"words-{context.language}",
            [_VERSION, language, wordlists.versions()],
            lambda folder: _build(folder, language),
        )
        self._database = Tables(self.folder / "words.sqlite")
        self.hunspell = Hunspell(context, hunspell) if hunspell else None

    def find(self, forms: Collection[str]) -> dict[str, Word]:
        """Those of the forms that a list has, in whatever case."""
        keys = list(map(str.lower, forms))
        found = self._database.find("words", keys)
        pairs = zip(forms, keys, strict=True)
        return {form: _word(found[key]) for form, key in pairs if key in found}

    def lemmas_among(self, candidates: Collection[str], words: Mapping[str, Word]) -> set[str]:
        """Those candidates that head an entry. `words` is what `find` gives for them."""
        found = {lemma for word in words.values() for lemma in word.lemmas if lemma in candidates}
        return found | self.hunspell.lemmas_among([*candidates]) if self.hunspell else found

    def sample(self) -> list[str]:
        """Lemmas in use, spread evenly over their endings."""
        return str(self._database.get("facts", "sample")).split()

    def close(self) -> None:
        """Close the files."""
        self._database.close()
        if self.hunspell:
            self.hunspell.close()


@lru_cache(maxsize=4096)
def _word(value: str) -> Word:
    zipf, *lemmas = value.split("\t")
    return Word(int(zipf) / 100, tuple(lemmas))


def _build(folder: Path, language: str) -> None:
    rows = {form: f"{zipf * 100:.0f}" for form, zipf in wordlists.frequencies(language).items()}
    lemma_of = dict(wordlists.lemmas(language))
    lemmas = sorted(set(lemma_of.values()), key=lambda lemma: lemma[::-1])
    used = [lemma for lemma in lemmas if lemma.lower() in rows] or lemmas
    sample = used[:: max(1, len(used) // _SAMPLE)]
    for form, lemma in lemma_of.items():
        key = form.lower()
        rows[key] = f"{rows.get(key, '0')}\t{lemma}"
    for lemma in lemmas:
        if lemma_of.get(lemma) != lemma:
            rows[lemma.lower()] = f"{rows.get(lemma.lower(), '0')}\t{lemma}"
    words = ((form, rows[form]) for form in sorted(rows))
    facts = [("sample", " ".join(sample))]
    write_tables(folder / "words.sqlite", {"words": words, "facts": facts})
