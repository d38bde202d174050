"""Engine `command`: any program that writes one line for each line that it reads."""

from collections.abc import Sequence
from pathlib import Path

from pydantic import PrivateAttr

from hybridmt import Context, Options, Process
from hybridmt_wrappers.program import CommandLine
from hybridmt_wrappers.text_engine import Scored, Seconds, TextEngine


class CommandOptions(Options):
    """`keep_alive` is for a program that is slow to start and flushes each line."""

    command: CommandLine
    keep_alive: bool = False
    whole_lines: bool = False
    env: dict[str, str] = {}
    timeout: Seconds = 60
    start_timeout: Seconds | None = None
    _config_folder: Path | None = PrivateAttr(None)

    def model_post_init(self, context: dict[str, Path] | None, /) -> None:
        """Keep the config's folder out of the fields: a field's folder is hashed whole."""
        self._config_folder = (context or {}).get("folder")

    @property
    def working_folder(self) -> Path | None:
        """The program runs in the config's folder, so that relative paths start there."""
        return self._config_folder


class CommandEngine(TextEngine):
    """Runs the program once for each batch, or keeps one alive."""

    options_model = CommandOptions

    def __init__(self, options: CommandOptions, context: Context) -> None:
        super().__init__(options, context)
        self.whole_lines = options.whole_lines
        self._process = Process(
            options.command,
            timeout=options.timeout,
            start_timeout=options.start_timeout,
            cwd=options.working_folder,
            env=options.env,
        )

    def translate_texts(self, texts: Sequence[str]) -> list[Scored]:
        """One line for each text."""
        exchange = self._process.ask if self.options.keep_alive else self._process.run
        return [[(line, 0.0)] for line in exchange(texts)]

    def close(self) -> None:
        """Stop the program."""
        self._process.close()
