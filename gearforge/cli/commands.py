"""What every command does besides its job: it shows its help, and answers a wrong line with the right one."""

from typing import Any

import typer

from gearforge.cli.help import short_help, whole_help
from gearforge.cli.slips import WatchfulCommand
from gearforge.core.errors import DesignError
from gearforge.kinds import KINDS

_WORDS = "gearforge.words"  # the key under which a context keeps the words after the command


class Command(WatchfulCommand):
    """One of gearforge's commands."""

    def format_help(self, ctx: Any, formatter: Any) -> None:
        model = KINDS.get(str(self.name))
        formatter.write(short_help(ctx, model) if model else whole_help(ctx))

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        ctx.meta[_WORDS] = words = list(args)
        try:
            return super().parse_args(ctx, args)
        except typer.TyperException as error:
            from gearforge.cli.corrections import Corrector

            line = Corrector(ctx).corrected(words)
            raise line.error() if line.faults else usage_error(error, ctx) from None

    def invoke(self, ctx: Any) -> Any:
        try:
            return super().invoke(ctx)
        except DesignError as error:
            from gearforge.cli.corrections import Corrector

            line = Corrector(ctx).corrected(ctx.meta[_WORDS])
            if not line.is_respelt:
                raise
            raise DesignError("\n".join([str(error), *line.advice]), error.remedy) from None

    def shell_complete(self, ctx: Any, incomplete: str) -> list[Any]:
        """bash breaks words at : and =, so that the end of pom:pa or --hand=le seems to follow no option."""
        words, is_mark = ctx.meta.get(_WORDS, []), incomplete == ":"
        if is_mark or words[-1:] in ([":"], ["="]):
            flag = next((word for word in words[::-1] if word.startswith("-")), None)
            for parameter in self.params:
                if flag in parameter.opts:
                    return parameter.shell_complete(ctx, "" if is_mark else incomplete)
        return super().shell_complete(ctx, incomplete)


def usage_error(error: Exception, context: Any) -> DesignError:
    """Typer's own complaint about a command line, in the form that every other error has."""
    message = error.format_message() if hasattr(error, "format_message") else str(error)
    return DesignError(f"{message.rstrip('.')}. {context.command_path} --help has examples.")
