"""Finds plugins and looks up what they offer by role and name."""

import logging
from collections.abc import Iterable
from functools import cache
from importlib.metadata import entry_points
from pkgutil import resolve_name
from typing import Any

import pluggy

from hybridmt.errors import HybridMTError, InputError, unknown_name
from hybridmt.hookspecs import Component, Hooks, LanguagePair

log = logging.getLogger(__name__)

ROLES = {
    "engine": "hybridmt_engines",
    "enricher": "hybridmt_enrichers",
    "morphology": "hybridmt_morphologies",
    "parser": "hybridmt_parsers",
    "combiner": "hybridmt_combiners",
    "ranker": "hybridmt_rankers",
    "format": "hybridmt_formats",
    "command": "hybridmt_commands",
    "pair": "hybridmt_pairs",
}


class Registry:
    """The installed plugins, and any given as `plugins` (modules or objects with hooks).

    An installed plugin that fails is left out, with a warning and an entry in `failures`.
    """

    def __init__(self, plugins: Iterable[object] = ()) -> None:
        self.failures: dict[str, str] = {}
        self._entries: dict[str, dict[str, Any]] = {role: {} for role in ROLES}
        self._owners: dict[tuple[str, str], str] = {}
        for point in sorted(entry_points(group="hybridmt"), key=lambda point: point.name):
            try:
                offers = _offers(point.load())
            except (Exception, SystemExit) as error:  # a stranger's code can raise anything
                self.failures[point.name] = f"{type(error).__name__}: {error}"
                _warn_once(point.name, point.value, self.failures[point.name])
            else:
                self._add(point.name, offers)
        for plugin in plugins:
            self._add(getattr(plugin, "__name__", type(plugin).__name__), _offers(plugin))

    def _add(self, owner: str, offers: list[tuple[str, str, object]]) -> None:
        for role, name, entry in offers:
            if name in self._entries[role]:
                raise InputError(
                    f"the plugins '{self._owners[role, name]}' and '{owner}' both offer the "
                    f"{role} '{name}'. Uninstall one, or rename its {role}."
                )
            self._entries[role][name] = entry
            self._owners[role, name] = owner

    def entries(self, role: str) -> dict[str, Component | LanguagePair]:
        """Everything offered for a role, by name."""
        return dict(sorted(self._entries[role].items()))

    def pair(self, name: str) -> LanguagePair | None:
        """The ready system of this name, if there is one."""
        return self._entries["pair"].get(name)

    def load(self, role: str, name: str) -> Any:
        """Import and return a component's class."""
        if name not in self._entries[role]:
            raise InputError(unknown_name(role, name, self._entries[role]))
        target = self._entries[role][name].target
        try:
            return resolve_name(target) if isinstance(target, str) else target
        except (ImportError, AttributeError) as error:
            raise HybridMTError(
                f"the {role} '{name}' cannot be loaded: {error}. Install what it needs "
                "(hybridmt's extra 'all' covers every built-in part), or leave it out."
            ) from error


@cache
def _warn_once(name: str, module: str, failure: str) -> None:
    log.warning("plugin '%s' is left out: %s. Repair or uninstall %s.", name, failure, module)


def _offers(plugin: object) -> list[tuple[str, str, object]]:
    """Call one plugin's hooks apart from the others, so that a failure has one owner."""
    manager = pluggy.PluginManager("hybridmt")
    manager.add_hookspecs(Hooks)
    manager.register(plugin)
    manager.check_pending()
    return [
        (role, entry.name, entry)
        for role, hook in ROLES.items()
        for entries in getattr(manager.hook, hook)()
        for entry in entries
    ]
