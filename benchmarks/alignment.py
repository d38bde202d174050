"""The word aligner beside the `eflomal` package, if that is installed, by what `smt` scores."""

import tempfile
import time
from importlib.util import find_spec
from pathlib import Path
from unittest.mock import patch

from benchmarks import common
from hybridmt.corpus import alignment
from hybridmt.translator import Translator, open_system

PAIR = "en-lv"


def with_eflomal(given: list[str], predicted: list[str]) -> list[str]:
    """One direction, in the form that our aligner process prints."""
    from eflomal import Aligner

    with tempfile.NamedTemporaryFile("r") as links:
        Aligner().align(given, predicted, links_filename_fwd=links.name)
        rows = [dict(link.split("-")[::-1] for link in line.split()) for line in links]
    return [
        " ".join(str(int(row.get(str(j), -1)) + 1) for j in range(len(words.split())))
        for row, words in zip(rows, predicted, strict=True)
    ]


def main() -> None:
    """Each aligner gets an empty store, and `smt` keeps its starting weights."""
    arguments = common.arguments(__doc__).parse_args()
    aligners = {"sil-thot": alignment._one_direction}
    if find_spec("eflomal"):
        aligners["eflomal"] = with_eflomal
    folder = common.corpus_folder(arguments.data, PAIR)
    source, references = common.sides(folder, arguments.split, PAIR)
    rows = []
    for name, aligner in aligners.items():
        with (
            tempfile.TemporaryDirectory() as home,
            patch.object(alignment, "_one_direction", aligner),
        ):
            config = common.init_config(arguments.data, PAIR, Path(home, "config.toml"))
            config.write_text(config.read_text() + "[tuning]\nrounds = 0\n")
            system = open_system(config, ["smt"], home=Path(home))
            train, started = system.data.train, time.perf_counter()
            train.pair(0)  # aligns the corpus
            seconds = time.perf_counter() - started
            with Translator(system) as translator:
                rows.append(
                    [
                        name,
                        f"{seconds:.0f}",
                        common.scores(translator.translate(source), references),
                    ]
                )
    common.print_table(["Aligner", "Seconds", f"smt on {PAIR}"], rows)


if __name__ == "__main__":
    main()
