"""The command line: one thin module per command, each imported only when it is used."""

import gc
import importlib
import io
import sys

import click

from ..errors import InputError
from ..version import __version__

_COMMANDS = (
    "run",
    "template",
    "climate",
    "batch",
    "datasheet",
    "audit",
    "orient",
    "convert",
    "lab",
    "setup",
    "excel-check",
)
BAD_INPUT, CHECK_FAILED, INTERRUPTED = 2, 1, 130


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = importlib.import_module(f"{__name__}.{cmd_name.replace('-', '_')}").command
        return command

    def invoke(self, ctx: click.Context) -> object:
        from .terminal import report_faults

        try:
            return super().invoke(ctx)
        except InputError as error:
            report_faults(error.faults)
        except MemoryError:
            click.echo("Error: there is not enough memory for this input; split it into smaller files", err=True)
        except KeyboardInterrupt:
            click.echo("\nInterrupted. No file was left half-written.", err=True)
            ctx.exit(INTERRUPTED)
        except BrokenPipeError:
            raise
        except OSError as error:
            click.echo(f"Error: {error.filename or 'a file'}: {error.strerror or error}", err=True)
        ctx.exit(BAD_INPUT)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(__version__, prog_name="yieldcalc")
def commands() -> None:
    """Annual output of solar thermal collectors, by the method of ScenoCalc.

    Start with: yieldcalc run flat-plate
    """


def prepare_process() -> None:
    """Let any console show our output, and set the garbage collector for large tables."""
    from .terminal import SPELL_OUT

    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=SPELL_OUT)
    gc.set_threshold(100_000)  # With the default, the collector walks through a large table again and again.


def main() -> None:
    prepare_process()
    # On Windows click would expand * ~ and %NAME% in every argument, which are legal in a collector's name.
    commands(prog_name="yieldcalc", windows_expand_args=False)
