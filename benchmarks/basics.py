"""The starter system's first build and later start, and the estimator's perplexity."""

import math
import os
import statistics
import tempfile
from pathlib import Path

from benchmarks import common
from hybridmt import Store
from hybridmt.files import read_lines
from hybridmt.lm import train_language_model


def perplexity(folder: Path) -> float:
    """A 5-gram model of `lm-train.txt.gz` on `lm-test.txt`, unknown words included."""
    train = folder / "lm-train.txt.gz"
    model = train_language_model(Store(), "lm", train, lambda: map(str.split, read_lines(train)), 5)
    test = [line.split() for line in read_lines(folder / "lm-test.txt")]
    return math.exp(-sum(map(model.score, test)) / sum(len(words) + 1 for words in test))


def main() -> None:
    """Run in an empty store, so that the build includes its downloads."""
    data = common.arguments(__doc__).parse_args().data
    with tempfile.TemporaryDirectory() as folder:
        os.environ["HYBRIDMT_HOME"] = folder
        build = common.run([*common.HYBRIDMT, "build", "-c", "cs-sk"])
        sentence = Path(folder, "sentence.txt")
        sentence.write_text("Vláda včera schválila nový zákon.\n", encoding="utf-8")
        os.environ["PIP_NO_INDEX"] = "1"
        starts = [
            common.run([*common.HYBRIDMT, "translate", "-c", "cs-sk"], sentence) for _ in range(5)
        ]
        rows = [
            ["First build of `cs-sk`, downloads included", f"{build.seconds:.0f} s"],
            [
                "One sentence, whole process",
                f"{statistics.median(r.seconds for r in starts):.2f} s",
            ],
            ["Perplexity of a 5-gram model", f"{perplexity(data / 'moses' / 'en-cs'):.2f}"],
        ]
    common.print_table(["Measure", "Figure"], rows)


if __name__ == "__main__":
    main()
