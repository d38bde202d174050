"""Engines with and without mined multiword expressions, learned from the starter corpus."""

import tempfile
import time
from collections import Counter
from pathlib import Path

import tomlkit

from benchmarks import common
from hybridmt import Translator, load_enricher
from hybridmt.files import read_text
from hybridmt.registry import Registry
from hybridmt_terms.enricher import Terms

RUNS = ["cs-sk:shallow", "cs-sk:smt", "de-pl:assembler", "de-pl:smt"]


def write_config(pair: str, rounds: int, terms: bool, path: Path) -> Path:
    """The ready system, with or without the enricher."""
    config = tomlkit.parse(read_text(Registry().pair(pair).config)).unwrap()
    others = {name: table for name, table in config.get("enrichers", {}).items() if name != "terms"}
    config |= {"tuning": {"rounds": rounds}, "enrichers": others | ({"terms": {}} if terms else {})}
    path.write_text(tomlkit.dumps(config), encoding="utf-8")
    return path


def hint_figures(config: Path, source: list[str], references: list[str]) -> list[object]:
    """Expressions, spans with hints, those with a right one, those new to the corpus, speed."""
    with load_enricher(config, "terms") as terms:
        assert isinstance(terms, Terms)
        context, counts = terms.context, Counter[str]()
        sentences = [context.tokenise(line, "source") for line in source]
        started = time.process_time()
        sentences = terms.suggest(sentences)
        speed = sum(len(line.split()) for line in source) / (time.process_time() - started)
        corpus = "".join(f" {' '.join(words)} \n" for words in context.train.target)
        for sentence, reference in zip(sentences, references, strict=True):
            text = f" {' '.join(context.tokenise(reference, 'target').words)} "
            forms = [(hint[:2], f" {' '.join(hint.words)} ") for hint in sentence.hints]
            right = {span: form for span, form in forms if form in text}
            counts.update(spans=len(dict(forms)), right=len(right))
            counts.update(new=sum(form not in corpus for form in right.values()))
        mined = sum(1 for _ in terms.mined())
    return [f"{mined:,}", counts["spans"], counts["right"], counts["new"], f"{speed:,.0f}"]


def main() -> None:
    """Print the table of hints and the table of scores, both on the l10n text."""
    parser = common.arguments(__doc__)
    parser.add_argument("--runs", nargs="+", default=RUNS, metavar="PAIR:ENGINE")
    parser.add_argument("--rounds", type=int, default=0, help="rounds of tuning")
    arguments = parser.parse_args()
    hints, scores = {}, []
    with tempfile.TemporaryDirectory() as scratch:
        for pair, engine in (run.split(":") for run in arguments.runs):
            folder = common.corpus_folder(arguments.data, pair)
            source, references = common.sides(folder, arguments.split, pair)
            outputs = []
            for terms in (False, True):
                config = write_config(pair, arguments.rounds, terms, Path(scratch, "system.toml"))
                with Translator.load(config, engines=[engine]) as translator:
                    outputs.append(translator.translate(source))
            changed = sum(map(str.__ne__, *outputs))
            scores.append([pair, engine, *(common.scores(o, references) for o in outputs), changed])
            if pair not in hints:
                hints[pair] = [pair, *hint_figures(config, source, references)]
    header = ["Pair", "Expressions", "Spans with hints", "One is in the reference"]
    common.print_table(
        [*header, "and not in the corpus", "Words a CPU second"], list(hints.values())
    )
    common.print_table(["Pair", "Engine", "Without", "With `terms`", "Lines changed"], scores)


if __name__ == "__main__":
    main()
