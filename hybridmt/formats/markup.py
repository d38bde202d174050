"""HTML-like tags inside a message or a subtitle."""

import re

from hybridmt.formats.inline import Code, Segment

_TAG = re.compile(r"<(/?)([A-Za-z][\w:-]{0,60})(?:\s[^<>]{0,2000})?>")
_VERBATIM = ("code", "kbd", "samp", "tt")


def split_tags(text: str) -> Segment:
    """Tags that open and close become codes. Others, such as `<file>`, stay in the text."""
    tags = list(_TAG.finditer(text))
    names = [{tag[2].lower() for tag in tags if tag[1] == slash} for slash in ("", "/")]
    items: list[str | Code] = []
    done = 0
    for tag, following in zip(tags, [*tags[1:], None], strict=False):
        name = tag[2].lower()
        if tag.start() < done or name not in names[0] or name not in names[1]:
            continue
        items.append(text[done : tag.start()])
        if name in _VERBATIM and following and following[0].lower() == f"</{name}>":
            items.append(Code("alone", text[tag.start() : following.end()]))
            done = following.end()
        else:
            items.append(Code("close" if tag[1] else "open", tag[0], name))
            done = tag.end()
    return [item for item in (*items, text[done:]) if item != ""]


def join_tags(segment: Segment) -> str:
    """The inverse of `split_tags`."""
    return "".join(item if isinstance(item, str) else item.value for item in segment)
