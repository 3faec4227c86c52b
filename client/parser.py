"""Typer's commands, made quicker to start and plainer in their help."""

from collections.abc import Iterable, Mapping
from inspect import signature
from typing import Annotated, Any, get_args, get_origin

import typer
from typer.core import TyperCommand, TyperGroup, TyperOption


class GroupParser(TyperGroup):
    def get_help(self, ctx: Any) -> str:
        _hide_flag_types(self.get_params(ctx))
        return super().get_help(ctx)


class Parser(TyperCommand):
    """Converts a sound command line itself, by the annotations of the command's function.

    Typer imports Pydantic to convert any value, and that takes longer than all the rest of a small
    run. It still splits the words, and is left with any line that is wrong or asks for help.
    """

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        given, left_over, _ = self.make_parser(ctx).parse_args(list(args))
        if not left_over and (values := self._convert_all(given)) is not None:
            ctx.params.update(values)
            return []
        return super().parse_args(ctx, args)

    def _convert_all(self, given: Mapping[str, Any]) -> dict[str, Any] | None:
        """A value for each parameter, or None if Typer has something to say."""
        assert self.callback is not None
        parameters = signature(self.callback).parameters
        if not given.keys() <= parameters.keys():
            return None
        values = {}
        for name, parameter in parameters.items():
            if get_origin(parameter.annotation) is not Annotated:
                continue  # the context
            if given.get(name) not in (None, ()):
                try:
                    values[name] = _convert(given[name], *get_args(parameter.annotation))
                except (ValueError, typer.BadParameter):
                    return None
            elif parameter.default is parameter.empty:
                return None
            else:
                values[name] = parameter.default
        return values

    def get_help(self, ctx: Any) -> str:
        _hide_flag_types(self.get_params(ctx))
        return super().get_help(ctx)


def _convert(given: Any, kind: Any, declared: Any) -> Any:
    """Of what `typer.Option` can declare about a value, the commands use `parser` and `min`."""
    if type(None) in get_args(kind):
        kind = get_args(kind)[0]
    value = (declared.parser or kind)(given)
    if declared.min is not None and value < declared.min:
        raise ValueError(value)
    return value


def _hide_flag_types(parameters: Iterable[object]) -> None:
    """A type beside a flag would suggest that it takes a value."""
    for parameter in parameters:
        if isinstance(parameter, TyperOption) and parameter.is_flag:
            parameter.metavar = ""
