"""Draws a confusion network for Graphviz."""

from collections.abc import Mapping
from typing import Any

_ESCAPES = str.maketrans(
    {"\\": "\\\\", '"': '\\"', "&": "&amp;"} | dict.fromkeys(map(chr, range(32)), " ")
)


def to_dot(network: Mapping[str, Any], name: str) -> str:
    """One digraph for a network's JSON: a node between slots, and the chosen arcs in bold."""
    lines = [f'digraph "{name.translate(_ESCAPES)}" {{', "  rankdir=LR;", "  node [shape=point];"]
    for index, slot in enumerate(network["slots"]):
        for arc in slot["arcs"]:
            label = f"{arc['word'] or 'ε'} {arc['confidence']:.2f}".translate(_ESCAPES)
            systems = ", ".join(arc["systems"]).translate(_ESCAPES)
            style = "penwidth=2.5" if arc["chosen"] else "color=gray50"
            lines.append(
                f'  {index} -> {index + 1} [label="{label}", tooltip="{systems}", {style}];'
            )
    return "\n".join([*lines, "}"])
