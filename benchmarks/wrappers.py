"""The apertium and moses engines against the programs that they wrap, run directly."""

import json
import shutil
import tempfile
from pathlib import Path

from benchmarks import common
from hybridmt.files import read_lines
from hybridmt_wrappers.moses_format import unescape

APERTIUM_PAIRS = {"es-pt": "es-pt", "sv-da": "swe-dan"}
MOSES_PROGRAMS = ("moses", "moses2")
MOSES_LINES = 200


def translate(pair: str, table: str, source: Path, scratch: Path) -> common.Run:
    """One whole run of `hybridmt translate` with a single engine."""
    config = scratch / "system.toml"
    config.write_text('source = "{}"\ntarget = "{}"\n'.format(*pair.split("-")) + table)
    return common.run([*common.HYBRIDMT, "translate", "--strict", "-c", config], source)


def apertium(news: Path, split: str, scratch: Path) -> None:
    """The scores of the engine and of the program."""
    rows = []
    for pair, mode in APERTIUM_PAIRS.items():
        source, references = news / f"{split}.{pair[:2]}", common.sides(news, split, pair)[1]
        ours = translate(pair, "[engines.apertium]", source, scratch)
        runs = ours, common.run(["apertium", "-u", mode], source)
        rows.append([pair, *(common.scores(r.output.split("\n")[:-1], references) for r in runs)])
    common.print_table(["News", "Engine `apertium`", "`apertium -u`"], rows)


def moses(model: Path, scratch: Path) -> None:
    """How often the engine's text is what Moses printed, apart from case and spacing."""
    lines, expected = (
        [unescape(line) for line in read_lines(model / name)][:MOSES_LINES]
        for name in ("input.txt", "output.txt")
    )
    source, rows = scratch / "input.txt", []
    source.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
    programs = {name: path for name in MOSES_PROGRAMS if (path := shutil.which(name))}
    for name, program in (programs | {"hybridmt decode": ""}).items():
        table = f"[engines.moses]\nini = {json.dumps(str(model.absolute() / 'moses.ini'))}\n"
        table += f"command = {json.dumps(program)}" if program else ""
        outputs = translate("en-cs", table, source, scratch).output.splitlines()
        same = sum(map(str.__eq__, map(_letters, outputs), map(_letters, expected)))
        rows.append([f"`{name}`", f"{same} of {len(lines)}"])
    common.print_table(["Decoder", "Lines as Moses gives them"], rows)


def _letters(text: str) -> str:
    return "".join(text.lower().split())


def main() -> None:
    """Print both tables."""
    parser = common.arguments(__doc__)
    parser.epilog = "moses and moses2 are measured if they are on the PATH."
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        apertium(arguments.data / "news", arguments.split, Path(scratch))
        moses(arguments.data / "moses" / "en-cs", Path(scratch))


if __name__ == "__main__":
    main()
