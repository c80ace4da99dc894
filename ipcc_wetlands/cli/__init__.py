"""The `ipcc-wetlands` command. Each command is a thin call into the library, imported only when it runs."""

import atexit
import gc
import io
import sys
from typing import Annotated

import typer

from ..core.version import VERSION
from . import exports, field, inventory, review

app = typer.Typer(
    help="Greenhouse gas inventories of coastal wetlands. Start with: ipcc-wetlands template input.xlsx",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)

app.command()(inventory.template)
app.command()(inventory.check)
app.command()(inventory.run)
app.command()(inventory.factors)
app.command()(review.explain)
app.command()(review.compare)
app.command()(review.recalc)
app.command()(review.verify)
app.command()(exports.crt)
app.command()(exports.fill)
app.command()(exports.export)
app.command()(field.plots)
app.command()(field.fit_equation)
app.command()(field.stock_change)
app.command()(field.time_average)
app.command()(field.landscape_change)


def _show_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"ipcc-wetlands {VERSION}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """Typer takes the options that stand before a command from this function."""


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a Windows console cannot show every name
    # A command is short and makes little cyclic garbage. Collecting it would only cost time.
    gc.disable()
    atexit.register(gc.freeze)
    app(prog_name="ipcc-wetlands")
