"""A report as one HTML file with no script: scores, plots, and the segments that differ most."""

from collections.abc import Iterable, Mapping, Sequence
from difflib import SequenceMatcher
from html import escape

import regex
from sacrebleu.metrics.chrf import CHRF

from hybridmt.evaluate.metrics import Texts
from hybridmt.evaluate.report import SIGNIFICANT, Report, Result
from hybridmt.languages import UNSPACED

SEGMENTS = 10
"""How many segments are listed in each direction."""
_WORDS = regex.compile(rf"\s*(?:[{UNSPACED}]|\w+|\S)")
_LONGEST_DIFF = 2000  # Words; marking the differences takes quadratic time.

_HEAD = """<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Evaluation report</title><style>
body { font: 15px/1.5 system-ui, sans-serif; color: #1c2430; max-width: 68rem; margin: auto;
  padding: 1rem; }
table { border-collapse: collapse; } .scroll { overflow-x: auto; }
th, td { padding: .3rem .8rem; border-bottom: 1px solid #d9dee6; text-align: right;
  white-space: nowrap; }
th:first-child { text-align: left; } small, dt, .note { color: #566173; }
.plots { display: grid; gap: 1rem 2rem; margin: 1.5rem 0;
  grid-template-columns: repeat(auto-fill, minmax(17rem, 1fr)); }
figure { margin: 0; } figcaption { font-weight: 600; } svg { width: 100%; font-size: 11px; }
circle, rect { fill: #1f5fbf; } line { stroke: #1f5fbf; stroke-width: 2; }
line.base { stroke: #8792a3; stroke-width: 1; stroke-dasharray: 3; }
summary { cursor: pointer; font-weight: 600; margin: .6rem 0; }
dl { display: grid; grid-template-columns: minmax(0, 1fr) minmax(0, 4fr); gap: .1rem .8rem;
  border-top: 1px solid #d9dee6; padding-top: .5rem; overflow-wrap: anywhere; }
dd { margin: 0; white-space: pre-wrap; } mark { background: #ffe9a8; }
</style></head><body><h1>Evaluation report</h1>"""


def to_html(report: Report, outputs: Mapping[str, Texts], references: Sequence[Texts]) -> str:
    """The page. Segments are compared by their chrF, each system with the first."""
    chrf, wanted = CHRF(), list(zip(*references, strict=True))
    scores = {
        system: [chrf.sentence_score(t, r).score for t, r in zip(texts, wanted, strict=True)]
        for system, texts in outputs.items()
    }
    segments = _Segments(outputs, wanted, scores)
    baseline, *others = outputs
    sections = [segments.against(baseline, system) for system in others]
    plots = "".join(_score_plot(report, name) for name in report.metrics)
    signatures = [f"{metric.title}: {metric.signature}" for metric in report.metrics.values()]
    return "\n".join(
        [
            _HEAD,
            _table(report, len(wanted)),
            f'<div class="plots">{plots}</div>',
            *(sections or [segments.alone(baseline)]),
            f"<h2>Signatures</h2><dl><dt>Metrics<dd>{'<br>'.join(map(escape, signatures))}</dl>",
            "</body></html>",
        ]
    )


def _table(report: Report, size: int) -> str:
    def cell(result: Result) -> str:
        if result.p_value is None:
            return f"<td>{result.score:.2f}"
        star = "*" * (result.p_value < SIGNIFICANT)
        return f"<td>{result.score:.2f} <small>p={result.p_value:.3f}{star}</small>"

    head = "".join(f"<th>{escape(metric.title)}" for metric in report.metrics.values())
    rows = "".join(
        f"<tr><th>{escape(system)}{''.join(map(cell, row.values()))}"
        for system, row in report.results.items()
    )
    note = f"{size:,} segments."
    if report.resamples:
        note += f" Bars are 95% intervals from {report.resamples} resamples, seed {report.seed}."
    if report.resamples and len(report.results) > 1:
        note += f" p is from a paired bootstrap against the first row; * marks p < {SIGNIFICANT}."
    table = f'<div class="scroll"><table><tr><th>System{head}{rows}</table></div>'
    return f'{table}<p class="note">{escape(note)}</p>'


def _figure(caption: str, height: int, shapes: Iterable[str]) -> str:
    svg = f'<svg viewBox="0 0 320 {height}" role="img" aria-label="{escape(caption)}">'
    return (
        f"<figure><figcaption>{escape(caption)}</figcaption>{svg}{''.join(shapes)}</svg></figure>"
    )


def _score_plot(report: Report, name: str) -> str:
    """A dot and an interval for each system, and a dashed line through the first."""
    results = {system: row[name] for system, row in report.results.items()}
    ends = [end for r in results.values() for end in (r.score, *(r.interval or ()))]
    least, span, height = min(ends), max(ends) - min(ends) or 1, 20 * len(results) + 4

    def x(value: float) -> str:
        return f"{118 + 155 * (value - least) / span:.1f}"

    first = x(next(iter(results.values())).score)
    shapes = [f'<line class="base" x1="{first}" x2="{first}" y2="{height}"/>']
    for row, (system, result) in enumerate(results.items()):
        y, (low, high) = 20 * row + 12, result.interval or (result.score, result.score)
        label = system if len(system) <= 17 else f"{system[:8]}…{system[-8:]}"
        shapes += [
            f'<text y="{y + 4}">{escape(label)}<title>{escape(system)}</title></text>',
            f'<line x1="{x(low)}" x2="{x(high)}" y1="{y}" y2="{y}"/>',
            f'<circle cx="{x(result.score)}" cy="{y}" r="4"/>',
            f'<text x="320" y="{y + 4}" text-anchor="end">{result.score:.2f}</text>',
        ]
    metric = report.metrics[name]
    return _figure(metric.title + " (lower is better)" * metric.lower_is_better, height, shapes)


def _histogram(caption: str, values: Sequence[float], low: int, high: int) -> str:
    """Eleven bars, centred on `low`, on `high` and evenly between; the outer ones take the rest."""
    step, counts = (high - low) // 10, [0] * 11
    for value in values:
        counts[min(10, max(0, round((value - low) / step)))] += 1
    shapes = []
    for index, count in enumerate(counts):
        left, size = 29 * index, 70 * count / max(counts)
        middle = f'<text x="{left + 14}" text-anchor="middle"'
        shapes += [
            f'<rect x="{left + 1}" y="{86 - size:.1f}" width="26" height="{size:.1f}"/>',
            f'{middle} y="{82 - size:.1f}">{count or ""}</text>',
            f'{middle} y="100">{low + step * index}</text>',
        ]
    return f'<div class="plots">{_figure(caption, 104, shapes)}</div>'


class _Segments:
    def __init__(
        self, outputs: Mapping[str, Texts], wanted: Sequence[Texts], scores: dict[str, list[float]]
    ) -> None:
        self._outputs, self._wanted, self._scores = outputs, wanted, scores

    def against(self, baseline: str, system: str) -> str:
        gaps = [a - b for a, b in zip(self._scores[system], self._scores[baseline], strict=True)]
        order = sorted(range(len(gaps)), key=lambda line: -abs(gaps[line]))
        better, worse = [n for n in order if gaps[n] > 0], [n for n in order if gaps[n] < 0]
        return (
            f"<h2>{escape(system)} against {escape(baseline)}</h2>"
            f"<p>By chrF, {len(better):,} segments are better, {len(worse):,} are worse and "
            f"{len(gaps) - len(better) - len(worse):,} score the same.</p>"
            + _histogram("Segments by their change in chrF", gaps, -25, 25)
            + self._list("Largest gains", better, baseline, system)
            + self._list("Largest losses", worse, baseline, system)
        )

    def alone(self, system: str) -> str:
        scores = self._scores[system]
        lines = [n for n, text in enumerate(self._outputs[system]) if text not in self._wanted[n]]
        lines.sort(key=scores.__getitem__)
        return (
            f"<h2>{escape(system)} against the reference</h2>"
            + _histogram("Segments by chrF", scores, 0, 100)
            + self._list("Furthest from the reference", lines, system)
        )

    def _list(self, title: str, lines: Sequence[int], *systems: str) -> str:
        entries = []
        for line in lines[:SEGMENTS]:
            texts = [self._outputs[system][line] for system in systems]
            rivals = texts[::-1] if len(texts) > 1 else self._wanted[line][:1]
            entries.append(f"<dl><dt>Reference, line {line + 1}")
            entries.append(f'<dd dir="auto">{"<br>".join(map(escape, self._wanted[line]))}')
            for system, text, rival in zip(systems, texts, rivals, strict=True):
                entries.append(f"<dt>{escape(system)} ({self._scores[system][line]:.1f})")
                entries.append(f'<dd dir="auto">{_marked(text, rival)}')
            entries.append("</dl>")
        shown = " open" if len(self._outputs) <= 3 else ""
        listing = f"<details{shown}><summary>{title}</summary>{''.join(entries)}</details>"
        return listing if lines else ""


def _marked(text: str, rival: str) -> str:
    """The text as HTML, with the words marked that `rival` lacks."""
    words, others = _WORDS.findall(text), _WORDS.findall(rival)
    if max(len(words), len(others)) > _LONGEST_DIFF:
        return escape(text)
    matcher = SequenceMatcher(None, [w.strip() for w in words], [w.strip() for w in others])
    parts = []
    for kind, start, end, _, _ in matcher.get_opcodes():
        run = "".join(words[start:end])
        bare = run.lstrip()
        plain = kind == "equal" or not bare
        parts.append(escape(run) if plain else f"{run[: -len(bare)]}<mark>{escape(bare)}</mark>")
    return "".join(parts)
