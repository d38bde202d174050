"""Engine `libretranslate`: a server with LibreTranslate's `/translate`."""

import logging
from collections.abc import Sequence
from typing import Any, TypeGuard

from pydantic import Field

from hybridmt import Context, base_language
from hybridmt_wrappers.service import Refused, Service, ServiceOptions, Variable
from hybridmt_wrappers.text_engine import Scored, Seconds, TextEngine

log = logging.getLogger(__name__)

_VARIANTS = {"pt-BR": "pt-BR", "zh-Hans": "zh-Hans", "zh-Hant": "zh-Hant", "zh-TW": "zh-Hant"}


class LibreTranslateOptions(ServiceOptions):
    """`source` and `target` are the server's codes, where they differ from the config's."""

    api_key_env: Variable = "LIBRETRANSLATE_API_KEY"
    timeout: Seconds = 60
    source: str | None = None
    target: str | None = None
    batch_size: int = Field(default=20, ge=1)
    alternatives: int = Field(default=0, ge=0)


class LibreTranslateEngine(TextEngine):
    """A request that is over the server's batch or character limit is halved until it fits."""

    options_model = LibreTranslateOptions

    def __init__(self, options: LibreTranslateOptions, context: Context) -> None:
        super().__init__(options, context)
        self._service = Service(options, "/translate")
        optional = {"alternatives": options.alternatives, "api_key": self._service.key}
        self._fields = {
            "source": options.source or _code(context.source),
            "target": options.target or _code(context.target),
            "format": "text",
        } | {name: value for name, value in optional.items() if value}

    def translate_texts(self, texts: Sequence[str]) -> list[Scored]:
        """The translation of each text, followed by its alternatives."""
        size = self.options.batch_size
        batches = (texts[start : start + size] for start in range(0, len(texts), size))
        return [found for batch in batches for found in self._request(batch)]

    def close(self) -> None:
        """Close the connections."""
        self._service.close()

    def _request(self, texts: Sequence[str]) -> list[Scored]:
        try:
            return self._read_reply(self._service.post({"q": texts, **self._fields}), len(texts))
        except Refused as error:
            if not (error.status == 413 or (error.status == 400 and "limit" in error.reason)):
                raise
            if len(texts) == 1:
                log.warning("engine '%s' skips %r: %s", self.context.name, texts[0][:60], error)
                return [[]]
        half = len(texts) // 2
        return self._request(texts[:half]) + self._request(texts[half:])

    def _read_reply(self, reply: Any, size: int) -> list[Scored]:
        best = reply.get("translatedText") if isinstance(reply, dict) else None
        if not _are_texts(best) or len(best) != size:
            raise self._service.error(f"did not send {size} translations. Check `url`.")
        others = reply.get("alternatives")
        if not (isinstance(others, list) and len(others) == size and all(map(_are_texts, others))):
            others = [[]] * size
        return [
            [(text, -float(rank)) for rank, text in enumerate([first, *rest])]
            for first, rest in zip(best, others, strict=True)
        ]


def _code(tag: str) -> str:
    return _VARIANTS.get(tag, base_language(tag))


def _are_texts(value: object) -> TypeGuard[list[str]]:
    return isinstance(value, list) and all(isinstance(item, str) for item in value)
