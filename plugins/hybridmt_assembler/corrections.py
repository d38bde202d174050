"""A user's own rules and bans. They apply at load time, so the learned rules stay as they are."""

from collections.abc import Sequence
from pathlib import Path

from hybridmt import HYPHEN, Context, InputError, Side, unknown_name
from hybridmt_assembler.dictionaries import symbols_of
from hybridmt_assembler.notation import read_rules
from hybridmt_assembler.rules import SLOT, Rule, Scored, parse_label, unescape

_PARSING_SHARE = 0.03  # of a word's reward, for a rule without words


class Corrections:
    """The rules and bans in `paths`, with their words tokenised as the engine's input is."""

    def __init__(self, paths: Sequence[Path], agreement: Sequence[str], context: Context) -> None:
        self._context = context
        self._rules: dict[str, dict[str, Rule]] = {}
        self._bans: dict[str, list[Rule]] = {}
        for path in paths:
            for number, rule, banned in read_rules(path):
                labels = map(parse_label, rule.labels.split())
                for name in (name for label in labels for name, _ in label.features):
                    if name not in agreement:
                        raise InputError.at(path, number, unknown_name("feature", name, agreement))
                for spelling in self._spellings(rule):
                    self._add(spelling, banned)
        self.has_bans = bool(self._bans)
        self.inputs = self._rules.keys()

    def rules(self, symbols: str) -> list[Scored]:
        """The user's rules with this input. One that covers more words wins over two shorter."""
        found = []
        for rule in self._rules.get(symbols, {}).values():
            words = symbols.count(" ") + 1 - rule.labels.count(" ")
            values = {"own": 1.1 * words - 0.1 if words else _PARSING_SHARE}
            values = {"unary": 1} if symbols == SLOT else values
            found.append(Scored(rule.body, rule.labels, values, "own", strict=True))
        return found

    def allows(self, symbols: str, body: str) -> bool:
        """A ban covers its rule under any labels. One without slots covers larger rules too."""
        return not any(
            (symbols, body) == ban[:2]
            or (ban.kind == "dictionary" and _holds(symbols, ban.input) and _holds(body, ban.body))
            for symbol in symbols.split()
            for ban in self._bans.get(symbol, ())
        )

    def _add(self, rule: Rule, banned: bool) -> None:
        if banned:
            self._bans.setdefault(rule.input.split()[0], []).append(rule)
        else:
            self._rules.setdefault(rule.input, {})[f"{rule.body}\t{rule.labels}"] = rule

    def _spellings(self, rule: Rule) -> list[Rule]:
        """The input as written, and as truecasing leaves it at the start of a sentence."""
        first, *rest = self._split(rule.input, "source")
        body = " ".join(self._split(rule.body, "target"))
        opening = self._context.tokenise(first, "source").words if first.isalpha() else ()
        inputs = (" ".join([word, *rest]) for word in dict.fromkeys([first, *opening[:1]]))
        return [rule._replace(input=symbols, body=body) for symbols in inputs]

    def _split(self, symbols: str, side: Side) -> list[str]:
        found = []
        for symbol in symbols.split():
            if symbol.isalpha() or symbol[0] == "[" or symbol == HYPHEN:
                found.append(symbol)
            else:
                found += symbols_of(unescape(symbol), side, self._context) or [symbol]
        return found


def _holds(symbols: str, part: str) -> bool:
    return f" {part} " in f" {symbols} "
