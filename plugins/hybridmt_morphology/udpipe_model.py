"""A UDPipe 1 model, given or trained in a build step."""

import subprocess
import sys
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import Any, Self

from pydantic import Field, model_validator
from ufal import udpipe

from hybridmt import Context, HybridMTError, InputError, InputPath, Options
from hybridmt.files import TreebankWord, read_conllu

_VERSION = 1
_TAGGER = "models=1;templates=tagger;provide_xpostag=0;use_xpostag=0;iterations={}"
_PARSER = "iterations={};hidden_layer=100;embedding_form=32;use_gold_tags=1"


class UDPipeOptions(Options):
    """`iterations` and `parser` apply to training."""

    model: InputPath | None = None
    train: tuple[InputPath, ...] = ()
    iterations: int = Field(default=5, ge=1)
    parser: bool = True

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if bool(self.model) == bool(self.train):
            raise ValueError("give either `model` or `train`")
        return self


class UDPipeModel:
    """Loads on first use. The tagger and the parser of one treebank share a trained model."""

    def __init__(self, options: UDPipeOptions, context: Context) -> None:
        self._options = options
        self.path = options.model or (
            context.step("udpipe", [_VERSION, options], self._train) / "model.udpipe"
        )

    @cached_property
    def _model(self) -> Any:
        model = udpipe.Model.load(str(self.path))
        if model is None:
            raise InputError(f"{self.path} is not a UDPipe 1 model. Name a .udpipe file.")
        return model

    def annotate(self, words: Sequence[str], parse: bool = False) -> list[TreebankWord]:
        """The words with their tags, and with their heads if `parse` is set."""
        sentence, error = udpipe.Sentence(), udpipe.ProcessingError()
        for word in words:
            sentence.addWord(word)
        for step in [self._model.tag, self._model.parse][: 1 + parse]:
            if not step(sentence, udpipe.Model.DEFAULT, error):
                raise InputError(f"{self.path}: {error.message} Give or train a model with one.")
        return [
            TreebankWord(0, w.form, w.lemma, w.upostag, w.feats, str(w.head), w.deprel)
            for w in list(sentence.words)[1:]
        ]

    def _train(self, folder: Path) -> None:
        options, treebank = self._options, folder / "train.conllu"
        sentences = [
            _format(path, sentence, options.parser)
            for path in options.train
            for sentence in read_conllu(path)
        ]
        if not sentences:
            raise InputError(f"{options.train[0]} has no sentence. Name a CoNLL-U treebank.")
        treebank.write_text("".join(sentences), encoding="utf-8")
        parser = _PARSER.format(options.iterations) if options.parser else "none"
        # UDPipe trains in C++ and logs as it goes; in a process of its own it can be interrupted.
        command = [sys.executable, "-P", "-m", __name__, treebank, folder / "model.udpipe"]
        command += [_TAGGER.format(options.iterations), parser]
        done = subprocess.run(list(map(str, command)), capture_output=True, check=False)
        if done.returncode:
            last = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
            raise HybridMTError(f"UDPipe could not train: {last} Check the files in `train`.")
        treebank.unlink()


def _format(path: Path, sentence: list[TreebankWord], parsed: bool) -> str:
    lines = []
    for number, row in enumerate(sentence, 1):
        if parsed and not (row.head.isdecimal() and int(row.head) <= len(sentence)):
            problem = f"'{row.head}' is not a head. Correct it, or set `parser = false`."
            raise InputError.at(path, row.line, problem)
        form, lemma = row.form.replace(" ", "\u00a0"), row.lemma.replace(" ", "\u00a0")
        syntax = [row.head, row.relation] if parsed else ["_", "_"]
        cells = [str(number), form, lemma, row.pos, "_", row.features, *syntax, "_", "_"]
        lines.append("\t".join(cells) + "\n")
    return "".join(lines) + "\n"


def _main(treebank: str, output: str, tagger: str, parser: str) -> None:
    reader, error = udpipe.InputFormat.newConlluInputFormat(), udpipe.ProcessingError()
    reader.setText(Path(treebank).read_text(encoding="utf-8"))
    sentences = udpipe.Sentences()
    while reader.nextSentence(sentence := udpipe.Sentence(), error):
        sentences.append(sentence)
    if not error.occurred():
        method, held_out = "morphodita_parsito", udpipe.Sentences()
        model = udpipe.Trainer.train(method, sentences, held_out, "none", tagger, parser, error)
    if error.occurred():
        sys.exit(error.message)
    Path(output).write_bytes(model)


if __name__ == "__main__":
    _main(*sys.argv[1:])
