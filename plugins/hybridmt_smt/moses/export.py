"""`hybridmt export`: a built `smt` engine as a model that Moses loads."""

import gzip
import re
import tempfile
from collections.abc import Iterator, Sequence
from math import exp
from pathlib import Path
from typing import TextIO

import click

from hybridmt import InputError, Translator, is_mask
from hybridmt.files import escape_moses, read_lines
from hybridmt_smt.engine import SmtEngine
from hybridmt_smt.phrases import Reordering

# Moses has none of the features that depend on the input, so tuned weights do not carry over.
_TABLE_WEIGHTS, _TURN_WEIGHT, _MODELS_WEIGHT = "0.06 0.06 0.08 0.04", 0.05, 0.16
_HIGHEST_ORDER = 6
_MARKERS = ("<s>", "</s>", "<unk>")
_INI = """[input-factors]
{input_lines}

[mapping]
0 T 0

[distortion-limit]
6

[search-algorithm]
1

[feature]
UnknownWordPenalty
WordPenalty
PhrasePenalty
Distortion
PhraseDictionaryMemory name=TranslationModel0 num-features=4 path=phrase-table.gz \
input-factor={inputs} output-factor={outputs}
LexicalReordering name=LexicalReordering0 num-features=6 type=wbe-msd-bidirectional-fe-allff \
input-factor={inputs} output-factor=0 path=reordering-table.gz
{models}
[weight]
UnknownWordPenalty0= 1
WordPenalty0= -0.2
PhrasePenalty0= 0.03
Distortion0= 0.08
TranslationModel0= {table}
LexicalReordering0= {turns}
{weights}"""


@click.command()
@click.option("-c", "--config", required=True, help="A TOML file or a ready system's name.")
@click.option("--engine", "name", default="smt", show_default=True, help="Its name in the config.")
@click.option(
    "-o", "--output", type=click.Path(path_type=Path), required=True, help="A new folder."
)
def export(config: str, name: str, output: Path) -> None:
    """Write an smt engine's phrase table, reordering table, LMs and moses.ini."""
    if output.exists():
        raise InputError(f"{output} exists. Name a new folder.")
    if not output.absolute().parent.is_dir():
        raise InputError(f"the folder {output.parent} does not exist. Create it.")
    with Translator.load(config, engines=[name]) as translator:
        engine = translator.engine(name)
        if not isinstance(engine, SmtEngine):
            raise InputError(f"engine '{name}' is not an smt engine. Choose one with --engine.")
        with tempfile.TemporaryDirectory(dir=output.absolute().parent, prefix=".") as temporary:
            (folder := Path(temporary, "model")).mkdir()
            write_model(engine, folder)
            folder.rename(output)
    click.echo(f"Wrote {output}. Next: hybridmt decode -f {output / 'moses.ini'}", err=True)


def write_model(engine: SmtEngine, folder: Path) -> None:
    """The surface model is factor 0, and each of `output_factors` follows with its own model."""
    names = ["lm", *(f"lm_factor_{factor}" for factor in engine.options.output_factors)]
    layers = [
        ["", *(value for words in engine.target.layers[name]() for value in (*words, ""))]
        for name in names[1:]
    ]
    _write_tables(engine, layers, folder)
    for number, name in enumerate(names):
        with _create(folder / f"lm{number}.arpa.gz") as file:
            file.writelines(_escaped_arpa(engine.target.models[name].arpa))
    inputs = [str(number) for number in range(1 + len(engine.options.input_factors))]
    numbers = range(len(names))
    text = _INI.format(
        input_lines="\n".join(inputs),
        inputs=",".join(inputs),
        outputs=",".join(map(str, numbers)),
        models="".join(f"KENLM name=LM{n} factor={n} path=lm{n}.arpa.gz\n" for n in numbers),
        table=_TABLE_WEIGHTS,
        turns=" ".join(str(_TURN_WEIGHT) for _ in Reordering().features),
        weights="".join(f"LM{n}= {_MODELS_WEIGHT / len(names):g}\n" for n in numbers),
    )
    (folder / "moses.ini").write_text(text, encoding="utf-8")


def _write_tables(engine: SmtEngine, layers: list[list[str]], folder: Path) -> None:
    """Pairs with a mask, and pairs that drop a word, are left out."""
    bars = len(engine.options.input_factors)
    with (
        _create(folder / "phrase-table.gz") as table,
        _create(folder / "reordering-table.gz") as turns,
    ):
        for pair in engine.index.pairs():
            source = [word.rsplit("|", bars) for word in pair.source]
            general = any(len(factors) <= bars or factors[0][:1] == "⟦" for factors in source)
            if general or not pair.target or any(map(is_mask, pair.target)):
                continue
            target = [
                [word, *(layer[position] for layer in layers)]
                for word, position in zip(pair.target, pair.positions, strict=True)
            ]
            links = " ".join(f"{i}-{j}" for i, j in pair.links)
            table.write(
                f"{_text(source)} ||| {_text(target)} ||| {_chances(pair.scores)} ||| {links}\n"
            )
            plain = escape_moses(" ".join(pair.target))
            turns.write(f"{_text(source)} ||| {plain} ||| {_chances(pair.reordering)}\n")


def _text(words: list[list[str]]) -> str:
    return " ".join(["|".join(map(escape_moses, word)) for word in words])


def _chances(logs: Sequence[float]) -> str:
    return " ".join([f"{exp(value):.6g}" for value in logs])


def _escaped_arpa(path: Path) -> Iterator[str]:
    """The model up to the highest order that Moses's usual build takes."""
    order = 0
    for line in read_lines(path):
        if heading := re.fullmatch(r"\\(\d+)-grams:|\\end\\", line):
            order = int(heading[1] or 0)
        declared = None if order else re.match(r"ngram (\d+)", line)
        if (int(declared[1]) if declared else order) > _HIGHEST_ORDER:
            continue
        fields = line.split("\t")[: 2 if order == _HIGHEST_ORDER else 3]
        if len(fields) > 1:
            words = fields[1].split(" ")
            fields[1] = " ".join([w if w in _MARKERS else escape_moses(w) for w in words])
        yield "\t".join(fields) + "\n"


def _create(path: Path) -> TextIO:
    return gzip.open(path, "wt", encoding="utf-8", newline="\n", compresslevel=2)
