"""gettext catalogues and templates."""

import logging
import re
from collections.abc import Sequence

from hybridmt.errors import InputError
from hybridmt.files.unpacking import plain_suffix
from hybridmt.formats import plurals
from hybridmt.formats.accelerators import translate_messages
from hybridmt.formats.base import Format, Translate
from hybridmt.formats.catalogue import (
    DECLARED_CHARSET,
    Entry,
    catalogue_text,
    metadata,
    parse_catalogue,
)
from hybridmt.formats.inline import Segment
from hybridmt.formats.markup import join_tags, split_tags
from hybridmt.formats.safe import keeps_placeholders
from hybridmt.languages import known_language, same_language

log = logging.getLogger(__name__)


class Gettext(Format):
    """Fills each empty msgstr and flags its entry `fuzzy`. Other entries keep their lines."""

    suffixes = (".po", ".pot")
    declaration = DECLARED_CHARSET

    def __init__(self, text: str, name: str, source: str, target: str) -> None:
        super().__init__(text, name, source, target)
        self._entries = parse_catalogue(text, name)
        self._messages = [entry for entry in self._entries if entry.fields.get("msgid")]
        self._metadata = metadata(self._entries)
        self._changes = {"Content-Type": "text/plain; charset=UTF-8"}
        language, rule = (self._metadata.get(key, "") for key in ("Language", "Plural-Forms"))
        if not same_language(language, target):
            started = any(any(entry.translations) for entry in self._messages)
            if started and known_language(language) and plain_suffix(name) != ".pot":
                raise InputError(
                    f"{name} holds translations into '{language}', but this system translates "
                    f"into '{target}'. Give that language's catalogue, or the template."
                )
            self._changes["Language"] = target.replace("-", "_")
            rule = rule if started else ""
        if plurals.examples(rule) is None:
            rule = self._changes["Plural-Forms"] = plurals.usual_rule(target)
        self._numbers = plurals.examples(rule) or []

    def translate(self, translate: Translate) -> str:
        texts = [self._present(entry) for entry in self._messages]
        gaps = [(i, n) for i, forms in enumerate(texts) for n, text in enumerate(forms) if not text]
        filled = self._fill([(self._messages[i], n) for i, n in gaps], translate)
        for (index, form), text in zip(gaps, filled, strict=True):
            texts[index][form] = text
        changed = dict.fromkeys(index for index, _ in gaps)
        for index in changed:
            self._messages[index].set_translations(texts[index])
            self._messages[index].set_fuzzy(True)
        self._update_header()
        log.info("%s: filled %s of %s messages.", self.name, len(changed), len(texts))
        return catalogue_text(self._entries)

    def _present(self, entry: Entry) -> list[str]:
        """The translations so far, with an empty one for each form that is wanted."""
        if "msgid_plural" not in entry.fields:
            return entry.translations
        forms = entry.translations + [""] * len(self._numbers)
        while len(forms) > len(self._numbers) and not forms[-1]:
            forms.pop()
        return forms

    def _fill(self, gaps: Sequence[tuple[Entry, int]], translate: Translate) -> list[str]:
        def run(segments: Sequence[Segment]) -> list[str]:
            marker = self._metadata.get("X-Accelerator-Marker")
            return list(map(join_tags, translate_messages(segments, translate, marker)))

        forms = [self._source(entry, form) for entry, form in gaps]
        sources = [form.finish(form.text) or "" for form in forms]
        drafts = run([split_tags(form.text) for form in forms])
        results = [form.finish(draft) or "" for form, draft in zip(forms, drafts, strict=True)]
        # An engine may spell a number out, and a tag may carry an unnumbered placeholder away.
        failed = [i for i, r in enumerate(results) if not (r and keeps_placeholders(sources[i], r))]
        for index, text in zip(failed, run([[sources[index]] for index in failed]), strict=True):
            results[index] = text
        return results

    def _source(self, entry: Entry, form: int) -> plurals.Form:
        if "msgid_plural" not in entry.fields:
            return plurals.Form(entry.default or entry.fields["msgid"])
        numbers = self._numbers[form] if form < len(self._numbers) else []
        return plurals.source_form(entry.fields["msgid"], entry.fields["msgid_plural"], numbers)

    def _update_header(self) -> None:
        header = next((entry for entry in self._entries if entry.is_header), None)
        if header is None:
            header = Entry(source_lines=['msgid ""'])
            self._entries[0].above.insert(0, "")
            self._entries.insert(0, header)
        old = text = "".join(header.translations)
        for key, value in self._changes.items():
            if self._metadata.get(key, "").lower() != value.lower():
                text, found = re.subn(rf"(?m)^{key}:.*", f"{key}: {value}", text)
                text = text if found else f"{text.rstrip()}\n{key}: {value}\n".lstrip()
        if text != old:
            header.set_translations([text])
        if "Language" in self._changes and "fuzzy" in header.flags:
            header.set_fuzzy(False)
