"""The quick conversion of a command line, against Typer's own."""

import pytest
import typer
from typer.core import TyperCommand, TyperOption

from client.cli import COMMANDS, build
from client.parser import Parser

WORDS = ["0", "1", "-1", "1.5", "99999999999999999999", "64M", "2h", "jsonl", "ac4", "", "x"]


def parsed(parser, command, line):
    context = typer.Context(command)
    try:
        parser.parse_args(command, context, list(line))
    except typer.TyperException as error:
        return error.format_message()
    return {name: (type(value), value) for name, value in context.params.items()}


@pytest.mark.parametrize("name", COMMANDS)
def test_each_option_gets_the_value_or_the_error_that_typer_gives(name):
    command = typer.main.get_command(build(name))
    options = [each for each in command.params if isinstance(each, TyperOption)]
    assert not any(option.envvar or option.callback for option in options), "Parser ignores these"
    needed = ["a"] * (len(command.params) - len(options))
    lines = [[], needed, [*needed, "b"], ["--", "-x", *needed[1:]]]
    for option in options:
        values = [[]] if option.is_flag else [[word] for word in WORDS]
        lines += [[*needed, option.opts[0], *value] for value in values]
    for line in lines:
        assert parsed(Parser, command, line) == parsed(TyperCommand, command, line), line


@pytest.mark.parametrize(
    "line",
    [
        "solve a b --workers 2 --limit 2 --timeout 1.5 --to jsonl -o c --count --engine cdcl",
        "submit a --keep 7d --priority -3 --proof",
        "results 3f --partial --to csv",
        "up --workers 0 --max-memory 4G",
    ],
)
def test_a_sound_line_is_not_left_to_typer(line, monkeypatch):
    name, *arguments = line.split()
    command = typer.main.get_command(build(name))
    monkeypatch.setattr(TyperCommand, "parse_args", lambda *_: pytest.fail("it loads Pydantic"))
    assert command.make_context(name, arguments).params.keys() == {p.name for p in command.params}
