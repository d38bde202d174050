"""Moses as a peer: a phrase-based system trained and tuned with Moses's own scripts."""

import subprocess
import time
from collections.abc import Sequence
from pathlib import Path

from benchmarks import common
from hybridmt.corpus.alignment import align

_SEARCH = ("-search-algorithm", "1", "-cube-pruning-pop-limit", "1000", "-s", "1000")
_LONGEST = 80


class Moses:
    """Trains in `folder`. `home` is a built Moses, with `bin/` and `scripts/`.

    The recipe is the usual one: truecasing, phrases of up to five words with Good-Turing smoothing,
    msd-bidirectional-fe reordering, a 5-gram model, six rounds of batch MIRA, and cube pruning.
    Words are aligned by hybridmt's aligner, so that the two systems do not differ in that.
    """

    def __init__(self, home: Path, corpus: Path, pair: str, folder: Path) -> None:
        self._home, self._folder = home.absolute(), folder
        self._source, self._target = pair.split("-")
        folder.mkdir()
        started = time.perf_counter()
        self._prepare(corpus, pair)
        self._train()
        self._tune()
        self.seconds = time.perf_counter() - started

    def translate(self, lines: Sequence[str]) -> list[str]:
        """Cased, detokenised translations."""
        source = self._truecased(self._tokenised(lines, self._source), self._source)
        lines = self._run(["bin/moses", "-f", "mert/moses.ini", *_SEARCH, "-threads", "2"], source)
        lines = self._run(["scripts/recaser/detruecase.perl"], lines)
        return self._run(["scripts/tokenizer/detokenizer.perl", "-q", "-l", self._target], lines)

    def _prepare(self, corpus: Path, pair: str) -> None:
        train, dev = common.sides(corpus, "train", pair), common.sides(corpus, "dev", pair)
        sides = []
        for index, language in enumerate((self._source, self._target)):
            tokens = self._tokenised(train[index], language)
            self._write(f"tokens.{language}", tokens)
            files = ("--corpus", f"tokens.{language}", "--model", f"case.{language}")
            self._run(["scripts/recaser/train-truecaser.perl", *files])
            sides.append([tuple(line.split()) for line in self._truecased(tokens, language)])
            held_out = self._truecased(self._tokenised(dev[index], language), language)
            self._write(f"dev.{language}", held_out)
        pairs = [p for p in zip(*sides, strict=True) if all(0 < len(w) <= _LONGEST for w in p)]
        source, target = zip(*pairs, strict=True)
        self._write(f"train.{self._source}", list(map(" ".join, source)))
        self._write(f"train.{self._target}", list(map(" ".join, target)))
        links = [" ".join(f"{i}-{j}" for i, j in found) for found in align(source, target)]
        self._write("aligned.grow-diag-final-and", links)

    def _train(self) -> None:
        (self._folder / "model").mkdir()
        text = ("--text", f"train.{self._target}", "--arpa", "lm.arpa")
        self._run(["bin/lmplz", "-o", "5", "-S", "1G", "--discount_fallback", *text])
        options = {
            "root-dir": self._folder,
            "first-step": 4,
            "corpus": "train",
            "f": self._source,
            "e": self._target,
            "alignment-file": "aligned",
            "alignment": "grow-diag-final-and",
            "max-phrase-length": 5,
            "score-options": "--GoodTuring",
            "reordering": "msd-bidirectional-fe",
            "lm": f"0:5:{self._folder / 'lm.arpa'}:8",
            "cores": 1,
        }
        self._run(
            ["scripts/training/train-model.perl", *(f"--{k}={v}" for k, v in options.items())]
        )

    def _tune(self) -> None:
        dev = [self._folder / f"dev.{language}" for language in (self._source, self._target)]
        self._run(
            [
                "scripts/training/mert-moses.pl",
                *dev,
                self._home / "bin" / "moses",
                self._folder / "model" / "moses.ini",
                f"--mertdir={self._home / 'bin'}",
                f"--working-dir={self._folder / 'mert'}",
                f"--decoder-flags={' '.join(_SEARCH)} -v 0",
                *("--batch-mira", "--return-best-dev", "--maximum-iterations=6"),
            ]
        )

    def _tokenised(self, lines: Sequence[str], language: str) -> list[str]:
        return self._run(["scripts/tokenizer/tokenizer.perl", "-q", "-l", language], lines)

    def _truecased(self, lines: Sequence[str], language: str) -> list[str]:
        return self._run(["scripts/recaser/truecase.perl", "--model", f"case.{language}"], lines)

    def _write(self, name: str, lines: Sequence[str]) -> None:
        (self._folder / name).write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")

    def _run(self, command: Sequence[object], lines: Sequence[str] = ()) -> list[str]:
        words = [str(self._home / str(command[0])), *map(str, command[1:])]
        text = "".join(f"{line}\n" for line in lines).encode()
        done = subprocess.run(words, input=text, capture_output=True, cwd=self._folder, check=False)
        if done.returncode:
            raise SystemExit(f"{words[0]} failed: {done.stderr.decode(errors='replace')[-2000:]}")
        return done.stdout.decode().split("\n")[:-1]
