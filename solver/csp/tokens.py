"""The words of an expression, and what to say of one that is out of place."""

import re
from contextlib import suppress

from solver.csp.domains import as_value, brief
from solver.errors import InputError

END = ""

# A name keeps its subscripts and dots: `x[0][1]` is one variable, and `os.system` one function.
_TOKEN = re.compile(
    r"""\s*+ ( [-+(),]  # the commonest first
    | (?:and|else|if|in|not|or)\b
    | [^\W\d]\w*(?:\[[\w\s,-]*\]|\.[^\W\d]\w*)*
    | [0-9][\w.]* | \*\* | // | [=!<>]= | << | >> | && | \|\|
    | '(?:[^'\\\n]|\\.)*+' | "(?:[^"\\\n]|\\.)*+" | ['"].*
    | \S )""",
    re.VERBOSE,
)
_HINTS = {
    "/": "use // to divide integers",
    "=": "use == to compare",
    "^": "use ** for a power, or != for exclusive or",
    "!": "use not",
    "is": "use ==",
    "for": "write the terms out",
    "[": "a subscript is part of a variable's name; for a look-up, use a table",
    **dict.fromkeys(["&", "&&"], "use and"),
    **dict.fromkeys(["|", "||"], "use or"),
    **dict.fromkeys(["~", "<<", ">>"], "there are no operators on bits"),
}


def tokenize(text: str) -> list[str]:
    """Last first, so that the parser can pop them."""
    tokens = _TOKEN.findall(text.rstrip())
    tokens.append(END)
    tokens.reverse()
    return tokens


def unexpected(token: str, wanted: str | None = None) -> InputError:
    cause = "the expression ends too soon" if token == END else f"unexpected {brief(token)}"
    hint = _HINTS.get(token) or (wanted and f"expected {wanted!r}")
    return InputError(f"{cause}; {hint}" if hint else cause)


def number(token: str) -> int:
    if len(token) > 1300:
        raise InputError(f"the number {brief(token)} is too long")
    try:
        return int(token, 0)
    except ValueError:
        hint = "; write range(0, 6) for 0..5" if ".." in token else ""
        raise InputError(f"{brief(token)} is not an integer{hint}") from None


def string(token: str) -> str:
    if len(token) < 2 or token[-1] != token[0]:
        raise InputError(f"the string {brief(token)} is not closed")
    if "\\" not in token:
        return str(as_value(token[1:-1]))
    from ast import literal_eval

    # Python only warns of an escape that it does not know.
    if set(re.findall(r"\\(.)", token)) <= set("\\'\"abfnrtvxuUN0123"):
        with suppress(SyntaxError, ValueError):
            return str(as_value(literal_eval(token)))
    raise InputError(f"the string {brief(token)} has a bad escape")
