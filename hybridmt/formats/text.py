"""Plain text."""

from hybridmt.formats.base import Format, Translate


class PlainText(Format):
    """One line out for each line in. The command line streams such files instead."""

    suffixes = (".txt",)

    def translate(self, translate: Translate) -> str:
        return "\n".join(result.text for result in translate(self.text.split("\n")))
