"""Expressions in Python's syntax, parsed by precedence climbing.

Python's own `ast` would not do: it nests a sum one level a term, and gives up at a few thousand.
"""

from collections.abc import Mapping
from keyword import iskeyword

from solver.csp import forms
from solver.csp.audit import too_deep
from solver.csp.domains import brief
from solver.csp.expression import Call, Expression, Op, Var, call, is_truth
from solver.csp.forms import FUNCTIONS, Collection
from solver.csp.tokens import END, number, string, unexpected
from solver.csp.unparse import AND, COMPARISON, CONDITIONAL, INFIX, NOT, OR, SIGN, SUM
from solver.errors import InputError

_OPS = {symbol: op for op, (symbol, _) in INFIX.items()}
_LEVELS = dict(INFIX.values()) | {"+": SUM, "in": COMPARISON, "not": COMPARISON, "if": CONDITIONAL}
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_CONSTANTS = {"True": 1, "False": 0}


class Parser:
    """Consumes the tokens of one text. Types and limits are left to `Audit`."""

    def __init__(self, tokens: list[str], variables: Mapping[str, Var]) -> None:
        self._tokens = tokens
        self._variables = variables
        # By the id of the value of an `and` or `or`: that value, and a simpler tree for its truth.
        self._tests: dict[int, tuple[Expression, Expression]] = {}

    def value(self) -> Expression:
        try:
            tree = self._scalar(CONDITIONAL)
        except RecursionError:
            raise too_deep() from None
        self._expect(END)
        return tree

    def test(self) -> Expression:
        """For a text of which only the truth matters."""
        return self._tested(self.value())

    def different_terms(self) -> list[Expression] | None:
        """The arguments, if the whole text is a call of `all_different`; else nothing is read."""
        tokens = self._tokens
        if tokens[-2:] != ["(", "all_different"] or _closes_early(tokens):
            return None
        del tokens[-2:]
        try:
            terms = self._arguments("all_different")
        except RecursionError:
            raise too_deep() from None
        self._expect(END)
        return terms

    def _expression(self, floor: int) -> Expression | Collection:
        """As much as binds at least as tightly as `floor`."""
        left = self._operand(floor)
        tokens = self._tokens
        while (level := _LEVELS.get(tokens[-1], -1)) >= floor:
            left = _scalar(left)
            if level == COMPARISON:
                left = self._comparisons(left)
            elif level == SUM:
                left = self._sum(left)
            elif level > SUM:
                left = self._product(left)
            elif level == CONDITIONAL:
                left = self._conditional(left)
            else:
                left = self._connective(left, level)
        return left

    def _scalar(self, floor: int) -> Expression:
        return _scalar(self._expression(floor))

    def _tested(self, tree: Expression) -> Expression:
        return self._tests[id(tree)][1] if id(tree) in self._tests else tree

    def _expect(self, token: str) -> None:
        if (found := self._tokens.pop()) != token:
            raise unexpected(found, token)

    def _conditional(self, then: Expression) -> Expression:
        self._expect("if")
        test = self._tested(self._scalar(OR))
        self._expect("else")
        return call(Op.IF, test, then, self._scalar(CONDITIONAL))

    def _connective(self, first: Expression, level: int) -> Expression:
        word, values = self._tokens[-1], [first]
        while self._tokens[-1] == word:
            self._tokens.pop()
            values.append(self._scalar(level + 1))
        tests = [self._tested(value) for value in values]
        test = Call(_OPS[word], tuple(tests))
        if all(map(is_truth, values[-1:] if level == AND else values)):
            return test
        if level == AND:
            guard = tests[0] if len(tests) == 2 else Call(Op.AND, tuple(tests[:-1]))
            value: Expression = call(Op.IF, guard, values[-1], 0)
        else:
            value = forms.first_true(values, tests)
        self._tests[id(value)] = value, test
        return value

    def _comparisons(self, left: Expression) -> Expression:
        tokens, tests = self._tokens, list[Expression]()
        while _LEVELS.get(tokens[-1]) == COMPARISON:
            symbol = tokens.pop()
            if symbol in _OPS:
                right = self._scalar(SUM)
                tests.append(Call(_OPS[symbol], (left, right)))
                left = right
                continue
            if symbol == "not":
                self._expect("in")
            collection = self._expression(SUM)
            if not isinstance(collection, Collection):
                raise InputError("`in` takes a list, a tuple, a set or a range")
            if _LEVELS.get(tokens[-1]) == COMPARISON:
                _scalar(collection)
            inside = forms.membership(left, collection)
            tests.append(call(Op.NOT, inside) if symbol == "not" else inside)
        return forms.conjunction(tests)

    def _sum(self, first: Expression) -> Expression:
        terms, minus = [first], []
        while self._tokens[-1] in ("+", "-"):
            minus.append(self._tokens.pop() == "-")
            terms.append(self._scalar(SUM + 1))
        return forms.signed_sum(terms, minus)

    def _product(self, first: Expression) -> Expression:
        symbol = self._tokens.pop()
        operands = [first, self._scalar(SIGN)]
        while symbol == self._tokens[-1] == "*":
            self._tokens.pop()
            operands.append(self._scalar(SIGN))
        return Call(_OPS[symbol], tuple(operands))

    def _operand(self, floor: int) -> Expression | Collection:
        token = self._tokens.pop()
        start = token[:1]
        if start.isidentifier() and not iskeyword(token):
            if self._tokens[-1] == "(":
                return self._call(token)
            return self._variable(token if token in self._variables else "".join(token.split()))
        if "0" <= start <= "9":
            return number(token)
        if token in _CLOSERS:
            return self._brackets(token)
        if token == "-":
            return forms.negative(self._scalar(SIGN))
        if token == "+":
            operand = self._scalar(SIGN)
            return operand if isinstance(operand, int) else call(Op.ADD, 0, operand)
        if token == "not" and floor <= NOT:
            return call(Op.NOT, self._tested(self._scalar(NOT)))
        if start in ("'", '"'):
            return string(token)
        if token in _CONSTANTS:
            return _CONSTANTS[token]
        raise unexpected(token)

    def _variable(self, name: str) -> Var:
        if name not in self._variables:
            raise InputError(f"unknown variable {brief(name)}")
        return self._variables[name]

    def _items(self, closer: str) -> tuple[list[Expression | Collection], bool]:
        """Up to and past `closer`; and whether a comma came among them."""
        items, comma = [], False
        while self._tokens[-1] != closer:
            items.append(self._expression(CONDITIONAL))
            if self._tokens[-1] != ",":
                break
            comma = bool(self._tokens.pop())
        self._expect(closer)
        return items, comma

    def _brackets(self, opener: str) -> Expression | Collection:
        items, comma = self._items(_CLOSERS[opener])
        if opener == "(" and items and not comma:
            return items[0]
        return Collection("set" if opener == "{" else "list", [_scalar(item) for item in items])

    def _call(self, name: str) -> Expression | Collection:
        self._expect("(")
        if name == "var":
            if self._tokens[-1][:1] not in ("'", '"'):
                raise InputError("var() takes a variable's name in quotes")
            variable = self._variable(string(self._tokens.pop()))
            self._expect(")")
            return variable
        if name == "range":
            bounds = [_scalar(item) for item in self._items(")")[0]]
            if not 1 <= len(bounds) <= 3:
                raise InputError("range() takes one, two or three arguments")
            return Collection("range", bounds)
        if name not in FUNCTIONS:
            known = ", ".join(sorted([*FUNCTIONS, "range", "var"]))
            raise InputError(f"cannot call {brief(name)}; the functions are {known}")
        arguments = self._arguments(name)
        if name == "bool":
            arguments = [self._tested(argument) for argument in arguments]
        return FUNCTIONS[name].build(arguments)

    def _arguments(self, name: str) -> list[Expression]:
        _, fewest, most = FUNCTIONS[name]
        items = self._items(")")[0]
        if most is None and items and isinstance(first := items[0], Collection):
            # A set would drop equal terms, which matters to all but min and max.
            if first.kind == "range" or (first.kind == "set" and name not in ("min", "max")):
                raise InputError(f"{name}() takes a list, not a {first.kind}")
            if len(items) <= (2 if name == "sum" else 1):
                items[:1] = first.items
        if not fewest <= len(items) <= (most or len(items)):
            wanted = most or f"at least {fewest}"
            raise InputError(f"{name}() takes {wanted} argument{'s' * (fewest > 1)}")
        return [_scalar(item) for item in items]


def _scalar(item: Expression | Collection) -> Expression:
    if isinstance(item, Collection):
        raise InputError(
            f"a {item.kind} may only follow `in` or be a function's argument;"
            " to compare several variables at once, use a table"
        )
    return item


def _closes_early(tokens: list[str]) -> bool:
    """Whether the bracket that follows the first token is closed before the last token."""
    depth = 0
    for token in tokens[-2:1:-1]:
        depth += (token == "(") - (token == ")")
        if depth == 0:
            return True
    return False
