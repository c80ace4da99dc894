"""The `ipcc-wetlands` command. Each command is a thin call into the library, imported only when it runs."""

import io
import sys

import typer

from . import exports, field

app = typer.Typer(
    help="Greenhouse gas inventories of coastal wetlands. Start with: ipcc-wetlands template input.xlsx",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)

app.command()(exports.crt)
app.command()(exports.fill)
app.command()(exports.export)
app.command()(field.plots)
app.command()(field.fit_equation)
app.command()(field.stock_change)
app.command()(field.time_average)
app.command()(field.landscape_change)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a Windows console cannot show every name
    app(prog_name="ipcc-wetlands")
