"""The search options, which `solve` and `submit` share."""

from typing import Annotated

import typer

from solver.options import ENGINES

PANEL = "Search"

Count = Annotated[bool, typer.Option("--count", help="Count the solutions.", rich_help_panel=PANEL)]
All = Annotated[bool, typer.Option("--all", help="List the solutions.", rich_help_panel=PANEL)]
Limit = Annotated[
    int | None,
    typer.Option(
        "--limit",
        metavar="N",
        help="Stop at N solutions; --count --limit 2 tests uniqueness.",
        rich_help_panel=PANEL,
    ),
]
Timeout = Annotated[
    float | None,
    typer.Option(
        "--timeout",
        metavar="SECONDS",
        help="Give up on a problem after this long, not counting time in the queue.",
        rich_help_panel=PANEL,
    ),
]
Engine = Annotated[
    str,
    typer.Option(
        "--engine",
        metavar="NAME",
        help=" ".join(f"{kind.upper()}: {', '.join(names)}." for kind, names in ENGINES.items()),
        autocompletion=lambda: ["auto", *(name for names in ENGINES.values() for name in names)],
        rich_help_panel=PANEL,
    ),
]
Seed = Annotated[
    int,
    typer.Option("--seed", metavar="N", help="Seed the engine's choices.", rich_help_panel=PANEL),
]
Priority = Annotated[
    int,
    typer.Option(
        "--priority", metavar="N", help="Jobs with a higher one go first.", rich_help_panel="Fleet"
    ),
]
