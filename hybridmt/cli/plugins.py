"""`hybridmt plugins`."""

import click

from hybridmt.cli import common
from hybridmt.registry import ROLES, Registry


@click.command()
@common.json_option
def plugins(as_json: bool) -> None:
    """List the installed engines, pairs and other parts."""
    registry = Registry()
    listing = {
        role: {name: entry.summary for name, entry in registry.entries(role).items()}
        for role in ROLES
    }
    listing["failed"] = registry.failures
    if as_json:
        click.echo(common.json_line(listing))
        return
    for role, entries in listing.items():
        if entries:
            click.echo(role)
            for name, summary in entries.items():
                click.echo(f"  {name:16}{summary}")
