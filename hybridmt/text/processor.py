"""The way from text to the tokens that engines see, and back."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import regex

from hybridmt.datatypes import HYPHEN, Hypothesis, Sentence, Side, is_mask, mask
from hybridmt.text.case import Truecaser, follow_case
from hybridmt.text.spacing import gaps
from hybridmt.text.tokens import tokenise

_OUTSIDE_MASK = regex.compile(r"\[ ?X ?(\d{1,9}) ?X ?\]|\bX(\d{1,9})X\b", regex.IGNORECASE)
_BREAKS = regex.compile(r"[\n\r]+")


class Rendered(NamedTuple):
    """Finished text, and where each word of the hypothesis stands in it."""

    text: str
    offsets: tuple[tuple[int, int], ...]


class TextProcessor:
    """Tokenises and renders for one pair. Without truecasers it knows no word's usual case."""

    def __init__(
        self, source: str, target: str, truecasers: Mapping[Side, Truecaser] | None = None
    ) -> None:
        self.languages: Mapping[Side, str] = {"source": source, "target": target}
        self.truecasers = truecasers or {
            side: Truecaser(language) for side, language in self.languages.items()
        }

    def tokenise(self, text: str, side: Side) -> Sentence:
        """Truecased tokens, with protected spans masked."""
        return self.truecase(tokenise(text, self.languages[side]), side)

    def truecase(self, sentence: Sentence, side: Side) -> Sentence:
        """Truecase tokens. On the source side, both kinds of apostrophe get one form."""
        if side == "source" and "’" in sentence.text:
            sentence = sentence.with_tokens(
                [
                    t._replace(form=t.form.replace("’", "'")) if t.form != "’" else t
                    for t in sentence.tokens
                ]
            )
        return self.truecasers[side].apply(sentence)

    def for_outside(self, sentence: Sentence) -> str:
        """The text with each mask as `[X1X]`, which translation systems tend to leave alone."""
        pieces, done = [], 0
        for token in sentence.tokens:
            if is_mask(token.form):
                pieces += [sentence.text[done : token.start], f"[X{token.form[1:-1]}X]"]
                done = token.end
        return " ".join("".join([*pieces, sentence.text[done:]]).splitlines())

    def from_outside(self, text: str, source: Sentence) -> Hypothesis:
        """Read finished text, in which the source's spans stand as `[X1X]` or as themselves."""
        text = _BREAKS.sub(" ", text).strip()
        if any(is_mask(token.form) for token in source.tokens):
            text = _OUTSIDE_MASK.sub(lambda found: f"[X{found[1] or found[2]}X]", text)
        written = match_masks(self.tokenise(text, "target"), source, outside=True)
        return Hypothesis(written.words, written=written)

    def render(
        self,
        hypothesis: Hypothesis,
        source: Sentence,
        witnesses: Sequence[Sentence] = (),
        renderings: Mapping[str, str] | None = None,
    ) -> Rendered:
        """Restore protected spans, case and spacing.

        `witnesses` are finished texts whose spacing to follow; `renderings` replace terms' masks.
        """
        words, written = hypothesis.words, hypothesis.written
        literal = {t.form: source.surface(t) for t in source.tokens if t.protected}
        recased = {form for form, text in (renderings or {}).items() if text != literal.get(form)}
        literal |= renderings or {}
        if written is not None and written.words == words:
            ends = [0, *(token.end for token in written.tokens)]
            spaces = [
                written.text[end : t.start] for end, t in zip(ends, written.tokens, strict=False)
            ]
            texts = [
                literal[t.form] if is_mask(t.form) else written.surface(t) for t in written.tokens
            ]
            if recased:
                texts = follow_case(texts, [word not in recased for word in words], source)
        else:
            spaces = gaps(words, [*filter(None, [written]), *witnesses, source])
            copied = {word: text for witness in witnesses for word, text in _numbers(witness)}
            copied |= self._copied(source) | literal | {HYPHEN: "-"}
            frozen = [word in literal and word not in recased for word in words]
            texts = follow_case([copied.get(word, word) for word in words], frozen, source)
        offsets, end = [], 0
        for space, text in zip(spaces, texts, strict=True):
            start = end + len(space)
            end = start + len(text)
            offsets.append((start, end))
        return Rendered("".join(map(str.__add__, spaces, texts)), tuple(offsets))

    def _copied(self, source: Sentence) -> dict[str, str]:
        """Source words that pass through untranslated get back the form they were written in."""
        known = self.truecasers["target"].usual
        return {
            token.form: source.surface(token)
            for token in source.tokens
            if not token.protected and token.form.lower() not in known
        }


def _numbers(sentence: Sentence) -> list[tuple[str, str]]:
    return [(t.form, sentence.surface(t)) for t in sentence.tokens if t.form[0].isdecimal()]


def match_masks(target: Sentence, source: Sentence, outside: bool = False) -> Sentence:
    """Give each of the target's masks the number of the same span in the source.

    A span that the source lacks becomes a plain token. With `outside`, `[X1X]` means mask 1.
    """
    if not any(is_mask(token.form) for token in target.tokens):
        return target
    waiting: dict[str, list[str]] = {}
    for token in source.tokens:
        if is_mask(token.form):
            waiting.setdefault(source.surface(token), []).append(token.form)
    known = {form for forms in waiting.values() for form in forms}
    tokens = []
    for token in target.tokens:
        if is_mask(token.form):
            surface = target.surface(token)
            numbered = _OUTSIDE_MASK.fullmatch(surface) if outside else None
            if numbered and (mask(int(numbered[1])) in known or surface not in waiting):
                token = token._replace(form=mask(int(numbered[1])))
            elif forms := waiting.get(surface):
                token = token._replace(form=forms.pop(0) if len(forms) > 1 else forms[0])
            else:
                token = token._replace(form="".join(surface.split()), protected=False)
        tokens.append(token)
    return target.with_tokens(tokens)
