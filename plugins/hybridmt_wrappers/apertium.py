"""Engine `apertium`: one long-lived pipeline of an Apertium pair, flushed by NUL."""

import os
import re
import shlex
import shutil
import subprocess
from collections.abc import Sequence
from itertools import groupby, product
from pathlib import Path

import langcodes

from hybridmt import Context, InputError, InputPath, Options, Process, unknown_name
from hybridmt_wrappers.text_engine import Scored, Seconds, TextEngine

_REWRITER = "apertium-wblank-mode"
_RESERVED = re.compile(r"[\\\[\]{}^$/@<>]")
_UNREADABLE = re.compile("[\0\uffff]")  # lttoolbox takes these for the end of its input
_MARKUP = re.compile(r"\\(.)|[\[\]]", re.DOTALL)
_END = re.compile(r"\.?\s*\[\]\s*$")
# A mode's parameters: the generator marks no unknown words, and the tagger gives one reading.
_PARAMETERS = {"$1": ["-n"], "$2": []}


class ApertiumOptions(Options):
    """`pair` is a name that `apertium -l` prints; `mode` is the `.mode` file of any other pair."""

    pair: str | None = None
    mode: InputPath | None = None
    timeout: Seconds = 60


class ApertiumEngine(TextEngine):
    """Each sentence is a block of its own, so no word moves into a neighbour."""

    options_model = ApertiumOptions

    def __init__(self, options: ApertiumOptions, context: Context) -> None:
        super().__init__(options, context)
        rewriter = shutil.which(_REWRITER)
        if rewriter is None:
            raise InputError(
                f"engine '{context.name}' needs Apertium 3.7 or later: {_REWRITER} is not on "
                "the PATH. Install the package `apertium`, or remove the engine."
            )
        mode = options.mode or _installed_mode(options.pair, context, Path(rewriter))
        self._process = Process(
            *_pipeline(mode), separator="\0", timeout=options.timeout, env={"LC_ALL": "C.UTF-8"}
        )

    def translate_texts(self, texts: Sequence[str]) -> list[Scored]:
        """One translation for each text."""
        replies = self._process.ask([to_stream(text) for text in texts])
        return [
            [(_tidy(from_stream(r), text), 0.0)] for r, text in zip(replies, texts, strict=True)
        ]

    def close(self) -> None:
        """Stop the pipeline."""
        self._process.close()


def to_stream(text: str) -> str:
    """Escaped text, closed by the full stop and empty blank that end a sentence for the tagger."""
    escaped = _RESERVED.sub(r"\\\g<0>", _UNREADABLE.sub(" ", text))
    return escaped.replace("~", "[~]") + ".[]"  # the post-generator would eat a bare tilde


def from_stream(stream: str) -> str:
    """The text of a translated block."""
    return _MARKUP.sub(lambda found: found[1] or "", _END.sub("", stream))


def _tidy(translation: str, source: str) -> str:
    """A word that transfer drops or contracts leaves its space behind."""
    if "  " not in source:
        translation = re.sub("  +", " ", translation)
    return re.sub(r" ([.,;:!?)])", lambda m: m[0] if m[0] in source else m[1], translation)


def _installed_mode(pair: str | None, context: Context, rewriter: Path) -> Path:
    data = os.environ.get("APERTIUM_DATADIR") or rewriter.resolve().parents[1] / "share/apertium"
    modes = {path.stem: path for path in Path(data, "modes").glob("*.mode")}
    codes = product(_codes(context.source), _codes(context.target))
    names = [pair] if pair else ["-".join(both) for both in codes]
    if found := next((modes[name] for name in names if name in modes), None):
        return found
    problem = unknown_name("Apertium pair", names[0], modes)
    raise InputError(f"engine '{context.name}': {problem} Install it, or set `pair` or `mode`.")


def _codes(tag: str) -> list[str]:
    """Apertium's names for a language, the most exact first: `pt_BR`, `por_BR`, `pt`, `por`."""
    language = langcodes.Language.get(tag)
    plain = [language.language or tag, *([language.to_alpha3()] if language.is_valid() else [])]
    return [f"{code}_{language.territory}" for code in plain if language.territory] + plain


def _pipeline(mode: Path) -> list[list[str]]:
    """The mode's commands, each told to flush at NUL."""
    done = subprocess.run([_REWRITER, "-z", mode], capture_output=True, check=False)
    lexer = shlex.shlex(os.fsdecode(done.stdout), posix=True, punctuation_chars="|")
    lexer.whitespace_split = True
    try:
        words = [part for word in lexer for part in _PARAMETERS.get(word, [word])]
    except ValueError:
        words = []
    if done.returncode or not words:
        raise InputError(f"{mode} is not an Apertium mode. Name a file like modes/es-pt.mode.")
    return [list(command) for is_pipe, command in groupby(words, "|".__eq__) if not is_pipe]
