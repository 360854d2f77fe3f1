"""The program above the commands: it finds the one that is named, or the one that was meant."""

from typing import Any

import typer
from typer.core import TyperGroup

from gearforge.cli.commands import usage_error
from gearforge.cli.gears import with_options
from gearforge.cli.help import whole_help
from gearforge.cli.search import search_with_options
from gearforge.core.errors import DesignError
from gearforge.kinds import KINDS


class Program(TyperGroup):
    """`gearforge` itself. A command that makes gears gets its options only once it is chosen, since that is slow."""

    def format_help(self, ctx: Any, formatter: Any) -> None:
        formatter.write(
            f"{whole_help(ctx)}\n\n{ctx.command_path} COMMAND --help shows a command's examples and options."
        )

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        words = list(args)
        if not (words or ctx.resilient_parsing):
            typer.echo(ctx.get_help())
            raise typer.Exit(2)
        try:
            return super().parse_args(ctx, args)
        except typer.TyperException as error:
            from gearforge.cli.corrections import no_command

            is_own = any(words[0] in parameter.opts for parameter in self.get_params(ctx))
            raise usage_error(error, ctx) if is_own else no_command(words, self.commands) from None

    def _whole(self, name: str) -> Any:
        if name == "search":
            return search_with_options()
        return with_options(KINDS[name]) if name in KINDS else self.commands[name]

    def resolve_command(self, ctx: Any, args: list[str]) -> tuple[str | None, Any, list[str]]:
        name, *words = args
        if name in self.commands:
            return name, self._whole(name), words
        if ctx.resilient_parsing:
            return None, None, words
        raise self._no_such_command(ctx, name, words)

    def _no_such_command(self, ctx: Any, word: str, words: list[str]) -> DesignError:
        from gearforge.cli.corrections import Corrector, no_such_command
        from gearforge.core.shell import quoted

        if word.lower() in ("help", "version"):
            right = ["gearforge", *(words[:1] if word.lower() == "help" else []), f"--{word.lower()}"]
            return DesignError(f"{word} is not a command.\nTry: {quoted(right)}")
        fault, meant = no_such_command(word, self.commands)
        if meant is None:
            return DesignError(fault)
        name, *needed = meant
        if name in KINDS and not words:
            return DesignError(f"{fault}\nIts examples and options: gearforge {name} --help")
        line = Corrector(typer.Context(self._whole(name), ctx, name)).corrected([*needed, *words])
        line.faults.insert(0, fault)
        return line.error()
