"""`fichario harvest`."""

from typing import Annotated

import typer

from cli.console import Home, Json, Language, LanguageOption, progress_bar
from cli.loading import ProfileOption, Source, close_with


def harvest(
    url: Annotated[str, typer.Argument(help="The address of an OAI-PMH server.")],
    source: Source = "",
    profile: ProfileOption = None,
    set_spec: Annotated[
        str, typer.Option("--set", metavar="SPEC", help="Only this set of the server.")
    ] = "",
    metadata_prefix: Annotated[
        str | None, typer.Option(metavar="NAME", help="The server's name for MARCXML.")
    ] = None,
    since: Annotated[
        str | None,
        typer.Option("--from", metavar="DATE", help="Start here, not where the last harvest did."),
    ] = None,
    full: Annotated[
        bool, typer.Option("--full", help="Fetch everything, and delete what is absent.")
    ] = False,
    force: Annotated[bool, typer.Option("--force", help="Allow large deletions.")] = False,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Report, and change nothing.")] = False,
    as_json: Json = False,
    lang: LanguageOption = Language.EN,
    home: Home = None,
) -> None:
    """Load what a library system has added, changed or deleted since the last harvest."""
    from catalog.settings import read_settings
    from indexer import harvest as harvesting
    from indexer.storing import LoadOptions

    load = LoadOptions(source, profile, full=full, force=force, dry_run=dry_run)
    options = harvesting.HarvestOptions(load, set_spec, metadata_prefix, since)
    with progress_bar() as progress:
        report = harvesting.harvest(read_settings(), url, options, progress)
    close_with(report, as_json, lang.lang)
