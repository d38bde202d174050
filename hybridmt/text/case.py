"""Truecasing on the way in, and the source's own case on the way out."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence

from hybridmt.datatypes import Sentence, Token
from hybridmt.languages import base_language

_OPENS_CLAUSE = frozenset(".!?:\"„“”«»'‘(-–—>▸")
_LOWER_CASE_BONUS = 3  # Names of menus and buttons capitalise ordinary words in mid-sentence.


class Truecaser:
    """Gives a word its usual case where its position, not the word, explains its capitals."""

    def __init__(self, language: str, usual: Mapping[str, str] | None = None) -> None:
        self.usual = usual or {}
        """From a word in lower case to its usual form."""
        self._capital_nouns = base_language(language) in ("de", "lb")

    @classmethod
    def learn(cls, language: str, sentences: Iterable[Sentence]) -> "Truecaser":
        """Count the forms in those places where case is the word's own."""
        counts: defaultdict[str, Counter[str]] = defaultdict(Counter)
        for sentence in sentences:
            words = _words(sentence.tokens)
            styled = _is_upper(words) or _is_title(words)
            free = False
            for token in sentence.tokens:
                form = token.form
                if form.islower():
                    counts[form][form] += _LOWER_CASE_BONUS
                elif free and not styled and form != form.lower():
                    counts[form.lower()][form] += 1
                free = form not in _OPENS_CLAUSE and (free or form[0].isalpha())
        return cls(
            language, {key: max(forms, key=forms.__getitem__) for key, forms in counts.items()}
        )

    def apply(self, sentence: Sentence) -> Sentence:
        """Truecase the first word, and every word of text in capitals or in title case."""
        words = _words(sentence.tokens)
        if not words:
            return sentence
        forms: dict[int, str] = {}
        if _is_upper(words):
            usual = {token.start: self.usual.get(token.form.lower()) for token in words}
            shouted = any(form and len(form) > 2 and not form.isupper() for form in usual.values())
            if shouted:
                forms = {t.start: usual[t.start] or t.form.lower() for t in words}
        else:
            for token in words if _is_title(words) else words[:1]:
                if token.form[1:] == token.form[1:].lower():
                    lowered = token is words[0] and not self._capital_nouns
                    unknown = token.form.lower() if lowered else token.form
                    known = self.usual.get(token.form.lower(), unknown)
                    forms[token.start] = known if token.form[0].isupper() else token.form
        return sentence.with_tokens(
            [t._replace(form=forms[t.start]) if t.start in forms else t for t in sentence.tokens]
        )


def follow_case(words: Sequence[str], frozen: Sequence[bool], source: Sentence) -> list[str]:
    """Give output words the source's capitals or its initial capital, except the `frozen`."""
    tokens = _words(source.tokens)
    written = [token._replace(form=source.surface(token)) for token in tokens]
    if _is_upper(written) and any(len(t.form) > 2 and not t.form.isupper() for t in tokens):
        return [word if keep else word.upper() for word, keep in zip(words, frozen, strict=True)]
    result = list(words)
    if not _starts_with_capital(source, written[0] if written else None):
        return result
    for index, word in enumerate(words):
        if frozen[index] and _is_content(word):
            break
        if not frozen[index] and word[0].isalnum():
            result[index] = word[0].title() + word[1:] if word.islower() else word
            break
    return result


def _starts_with_capital(source: Sentence, first_word: Token | None) -> bool:
    end = first_word.start if first_word else len(source.text)
    opening = [source.surface(t) for t in source.tokens if t.protected and t.end <= end]
    hidden = next(filter(_is_content, opening), "")
    return (
        (first_word is not None and first_word.form[0].isupper())
        or hidden[:1].isupper()
        or (bool(hidden) and source.text.endswith("."))
    )


def _is_content(text: str) -> bool:
    """Whether protected text reads as a word, unlike a tag or an emoji."""
    return not text.startswith("<") and any(c.isalnum() or c in "{%" for c in text)


def _words(tokens: Iterable[Token]) -> list[Token]:
    return [token for token in tokens if token.form[0].isalpha()]


def _is_upper(words: Sequence[Token]) -> bool:
    return bool(words) and all(token.form.isupper() for token in words)


def _is_title(words: Sequence[Token]) -> bool:
    long = [token.form for token in words[1:] if len(token.form) > 3]
    return bool(long) and words[0].form[0].isupper() and all(word[0].isupper() for word in long)
