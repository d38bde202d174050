"""The table for review: mined expressions, then the learned word dictionary."""

import csv
import io
from collections.abc import Iterable, Iterator

import regex

from hybridmt import HYPHEN
from hybridmt.corpus import Lexicon
from hybridmt_terms.lexicon import Entry

# Only words are exported. No cell can then start a formula, or hold a separator that a spreadsheet
# might split it at, and no escape character gets into a glossary that reads the table back.
_WORDS = regex.compile(r"\p{L}[\p{L}\p{M}\p{N}'’\- ]*")


def learned_words(lexicon: Lexicon) -> Iterator[Entry]:
    """Each word with each word that it is linked to, the most frequent link first."""
    links = [(n, word, other) for word, row in lexicon.links.items() for other, n in row.items()]
    for count, word, other in sorted(links, key=lambda link: (-link[0], link)):
        yield Entry(word, other, "", word.lower(), count, lexicon.source_totals[word])


def table(entries: Iterable[Entry], languages: tuple[str, str], separator: str) -> str:
    """Rows under a header that names the languages. Whole numbers read alike in every locale."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator, lineterminator="\n")
    writer.writerow([*languages, "rule", "count", "percent"])
    for entry in entries:
        sides = [side.replace(f" {HYPHEN} ", "-") for side in (entry.source, entry.target)]
        if all(map(_WORDS.fullmatch, sides)):
            writer.writerow([*sides, entry.rule, entry.seen, round(100 * entry.probability)])
    return text.getvalue()
