"""`hybridmt evaluate`."""

from pathlib import Path

import click

from hybridmt.cli import common
from hybridmt.combine.inputs import check_lengths, name_files
from hybridmt.errors import InputError, unknown_name
from hybridmt.evaluate import metrics
from hybridmt.evaluate.html import to_html
from hybridmt.evaluate.report import compare
from hybridmt.languages import language_code


@click.command()
@click.argument("files", nargs=-1, type=common.FILE)
@click.option(
    "-r",
    "--reference",
    "reference_paths",
    multiple=True,
    required=True,
    type=common.FILE,
    help="A reference translation. May be repeated.",
)
@click.option(
    "--lang", "language", help="zh and ja are split by character. Default: by the script."
)
@click.option("--metrics", "chosen", default=",".join(metrics.NAMES), show_default=True)
@click.option(
    "--resamples",
    type=click.IntRange(0, 1_000_000),
    default=1000,
    show_default=True,
    help="Of the paired bootstrap; 0 for none.",
)
@click.option("--seed", type=click.IntRange(0), default=1, show_default=True)
@click.option("--html", "page", type=common.FILE, help="Also write a report to this .html file.")
@common.output_option
@common.encoding_option
@common.json_option
def evaluate(
    files: tuple[Path, ...],
    reference_paths: tuple[Path, ...],
    language: str | None,
    chosen: str,
    resamples: int,
    seed: int,
    page: Path | None,
    output_path: Path | None,
    encoding: str | None,
    as_json: bool,
) -> None:
    """Score FILES, or stdin, against references. Each is compared with the first."""
    if page and page.suffix.lower() not in (".html", ".htm"):  # It may be one of FILES.
        raise InputError(f"--html would write to {page}. Give a name like report.html.")
    names = chosen.lower().replace(",", " ").split() or [""]
    for name in names:
        if name not in metrics.NAMES:
            raise InputError(unknown_name("metric", name, metrics.NAMES))
    systems = name_files(files or [Path("-")])
    paths = dict.fromkeys([*reference_paths, *systems.values()])
    texts = {path: list(common.input_lines(path, encoding)) for path in paths}
    check_lengths({path: len(lines) for path, lines in texts.items()})
    for path in reference_paths:
        if not any(map(str.strip, texts[path])):
            raise InputError(f"{path} holds no text. Give a reference translation.")
    references = [texts[path] for path in reference_paths]
    code = language_code(language) if language else metrics.unspaced_language(references[0])
    scorers = {name: metrics.create(name, references, code) for name in names}
    outputs = {name: texts[path] for name, path in systems.items()}
    report = compare(outputs, scorers, resamples, seed)
    if page:
        with common.output_lines(page) as write:
            write(to_html(report, outputs, references))
    with common.output_lines(output_path) as write:
        for line in map(common.json_line, report.to_json()) if as_json else report.to_text():
            write(line)
