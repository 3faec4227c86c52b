"""What syntax alone cannot tell: whether an expression is well typed, and safe to evaluate."""

from collections.abc import Iterable, Sequence
from enum import Enum

from solver.csp.constraint import Constraint, Domain
from solver.csp.constraints.all_different import AllDifferent
from solver.csp.constraints.base import TermConstraint
from solver.csp.constraints.predicate import Predicate
from solver.csp.domains import brief
from solver.csp.expression import COMPARISONS, MAX_DEPTH, Call, Expression, Op, Var, is_truth
from solver.csp.unparse import unparse
from solver.errors import InputError

MAX_NODES = 2_000_000  # in one expression, a shared part counting each time it is used
MAX_NODES_IN_ALL = 50_000_000  # in those of one problem that are audited
MAX_BITS = 100_000  # in any value that an expression may reach
MAX_CONSTANT_BITS = 4096


class _Other(Enum):
    STRING = 0
    EITHER = 1  # a variable with no value at all


# What is known of an expression: a bound on its absolute value, if it is an integer.
_Kind = int | _Other
_SAME_KIND = frozenset({*COMPARISONS, Op.IN, Op.MIN, Op.MAX})


def too_deep() -> InputError:
    return InputError(f"the expression is nested more than {MAX_DEPTH} deep")


def too_large() -> InputError:
    return InputError(f"the expression has more than {MAX_NODES:,} parts when written out")


class Audit:
    """Each method raises InputError for an expression of the wrong type, or past a limit."""

    def __init__(self, names: Sequence[str], domains: Sequence[Domain]) -> None:
        self._names = names
        self._domains = domains
        self.nodes = 0  # visited so far
        self._ceiling = 0  # on `nodes`, for the expression in hand

    def constraint(self, constraint: Constraint) -> None:
        if isinstance(constraint, Predicate):
            self.integers([constraint.expression])
        elif isinstance(constraint, AllDifferent):
            self._alike(constraint.terms + constraint.excepted)
        elif isinstance(constraint, TermConstraint):
            self.integers(constraint.expressions())

    def integers(self, expressions: Iterable[Expression]) -> None:
        for expression in expressions:
            self._allow(MAX_NODES)
            if self._kind(expression, 0) is _Other.STRING:
                raise InputError(f"{self._show(expression)} is a string, not a number or a test")

    def _alike(self, expressions: Sequence[Expression]) -> None:
        """All are integers, or all strings."""
        self._allow(MAX_NODES + len(expressions))
        self._common(expressions, [self._kind(each, 0) for each in expressions])

    def _allow(self, nodes: int) -> None:
        if self.nodes > MAX_NODES_IN_ALL:
            raise InputError(f"written out, the problem has more than {MAX_NODES_IN_ALL:,} parts")
        self._ceiling = self.nodes + nodes

    def _kind(self, node: Expression, depth: int) -> _Kind:
        if isinstance(node, Var):
            domain = self._domains[node.position]
            if not domain:
                return _Other.EITHER
            low, high = domain[0], domain[-1]
            return _Other.STRING if isinstance(low, str) else max(-low, int(high))
        if isinstance(node, str):
            return _Other.STRING
        if isinstance(node, int):
            if node.bit_length() > MAX_CONSTANT_BITS:
                raise InputError(f"a constant may have at most {MAX_CONSTANT_BITS} bits")
            return abs(node)
        self.nodes += len(node.operands)
        if depth >= MAX_DEPTH:
            raise too_deep()
        if self.nodes > self._ceiling:
            raise too_large()
        return self._result(node, [self._kind(each, depth + 1) for each in node.operands])

    def _result(self, node: Call, kinds: list[_Kind]) -> _Kind:
        op, operands = node
        if op in _SAME_KIND:
            common = self._common(operands, kinds)
            return 1 if is_truth(node) else common
        if _Other.STRING in kinds[: 1 if op is Op.IF else None]:
            culprit = self._show(operands[kinds.index(_Other.STRING)])
            raise InputError(f"{culprit} is a string, not a number or a test")
        if op is Op.IF:
            return self._common(operands[1:], kinds[1:])
        if is_truth(node):
            return 1
        bound = _bound(op, [kind if isinstance(kind, int) else 0 for kind in kinds])
        if bound is None:
            raise InputError(f"{self._show(node)} may pass the limit of {MAX_BITS:,} bits")
        return bound

    def _common(self, operands: Sequence[Expression], kinds: list[_Kind]) -> _Kind:
        bounds = [kind for kind in kinds if isinstance(kind, int)]
        if _Other.STRING not in kinds:
            return max(bounds, default=_Other.EITHER)
        if bounds:
            string, number = operands[kinds.index(_Other.STRING)], operands[kinds.index(bounds[0])]
            raise InputError(
                f"{self._show(string)} is a string and {self._show(number)} an integer"
            )
        return _Other.STRING

    def _show(self, node: Expression) -> str:
        text = unparse(node, self._names)
        return text if len(text) <= 60 else brief(text)


def _bound(op: Op, bounds: list[int]) -> int | None:
    """A bound on the result, given the operands'; None if it may have more than MAX_BITS."""
    if op is Op.POW:
        base, exponent = bounds
        if base > 1 and (base - 1).bit_length() * exponent > MAX_BITS:
            return None
        return int(base**exponent) if base > 1 else 1
    if op is Op.MUL:
        product = 1
        for factor in bounds:
            product *= max(factor, 1)
            if product.bit_length() > MAX_BITS:
                return None
        return product
    if op in (Op.ADD, Op.SUB):
        return sum(bounds)
    return bounds[-1] if op in (Op.MOD, Op.REM) else bounds[0]
