"""Constraints that list what they allow: tables, automata, decision diagrams, instantiations."""

from array import array
from collections.abc import Iterator
from itertools import chain

from solver.csp.constraint import Constraint
from solver.csp.constraints.base import require
from solver.csp.constraints.condition import Condition
from solver.csp.constraints.predicate import Predicate
from solver.csp.constraints.regular import Regular
from solver.csp.constraints.relation import Relation
from solver.csp.constraints.table import Table
from solver.csp.domains import brief, holds_strings, parse_interval
from solver.csp.expression import Op, Value, Var, call
from solver.errors import InputError
from solver.formats.xcsp3._tuples import parse_tuples
from solver.formats.xcsp3.functional import connective
from solver.formats.xcsp3.parts import Parts
from solver.formats.xcsp3.terms import Transitions, Vocabulary, integer, split_tuples

# A table on one variable whose intervals hold more values than this is kept as intervals.
_UNROLLED_VALUES = 10_000


def extension(parts: Parts) -> Iterator[Constraint]:
    terms, vocabulary = parts.terms("list"), parts.vocabulary
    scope = tuple([term.position for term in terms if isinstance(term, Var)])
    require(len(scope) == len(terms) > 0, "the <list> must hold variables, and nothing else")
    allowed = not parts.has("conflicts")
    text = parts.take("supports" if allowed else "conflicts").text
    if len(scope) == 1 and ".." in text:
        vocabulary.audit.integers(terms)
        vocabulary.spend(len(text) // 2)
        spans = [parse_interval(word) for word in text.split()]
        if sum(span.stop - span.start for span in spans) > _UNROLLED_VALUES:
            inside = connective(Op.OR, [Condition(Op.EQ, span).on(terms[0]) for span in spans])
            yield Predicate(inside if allowed else call(Op.NOT, inside))
            return
    yield Table(scope, _shared_relation(scope, text, vocabulary), allowed)


def _shared_relation(scope: tuple[int, ...], text: str, vocabulary: Vocabulary) -> Relation:
    """Tables with the same text share one relation."""
    variables = vocabulary.variables
    symbolic = (False,) * len(scope)
    if variables.symbols:
        symbolic = tuple([holds_strings(variables.domains[position]) for position in scope])
    if (text, symbolic) not in vocabulary.relations:
        if len(scope) == 1 or any(symbolic):
            vocabulary.spend(len(text) // 2)  # each of these cells takes a Python object
        relation = _relation(text, symbolic)
        vocabulary.relations[text, symbolic] = relation
        if ".." in text:
            vocabulary.spend(len(relation))
    return vocabulary.relations[text, symbolic]


def _relation(text: str, symbolic: tuple[bool, ...]) -> Relation:
    arity = len(symbolic)
    if arity == 1 and not text.startswith("("):
        if ".." in text:
            spans = map(parse_interval, text.split())
            return Relation(1, cells=array("q", chain.from_iterable(spans)))
        text = "".join([f"({word})" for word in text.split()])
    if any(symbolic):
        return Relation(arity, [_row(cells, symbolic) for cells in split_tuples(text)])
    data = text.encode()
    try:
        return Relation(arity, cells=parse_tuples(data, arity))
    except ValueError as error:
        (start,) = error.args
        rest = data[start : start + 100].decode(errors="replace")
        found = "".join(rest.partition(")")[:2])
        raise InputError(f"{brief(found)} is not a tuple of {arity} 64-bit integers or *") from None


def _row(cells: list[str], symbolic: tuple[bool, ...]) -> tuple[Value | None, ...]:
    if len(cells) != len(symbolic) or any(mark in cell for cell in cells for mark in "(){}"):
        raise InputError(f"{brief(','.join(cells))} is not a tuple of {len(symbolic)} values")
    return tuple(
        None if cell == "*" else cell if is_symbol else integer(cell)
        for cell, is_symbol in zip(cells, symbolic, strict=True)
    )


def regular(parts: Parts) -> Iterator[Constraint]:
    terms = parts.terms("list")
    states, transitions = _transitions(parts)
    start, finals = parts.take("start").text.split(), parts.take("final").text.split()
    require(len(start) == 1, "<start> names one state")
    states = dict(states)
    numbers = [states.setdefault(state, len(states)) for state in start + finals]
    yield Regular(terms, transitions, numbers[0], tuple(numbers[1:]))


def mdd(parts: Parts) -> Iterator[Constraint]:
    terms = parts.terms("list")
    _, transitions = _transitions(parts)
    sources, targets = {each[0] for each in transitions}, {each[2] for each in transitions}
    roots, terminals = sources - targets, targets - sources
    require(len(roots) == 1 and terminals, "the diagram needs one root, and a terminal node")
    yield Regular(terms, transitions, roots.pop(), tuple(sorted(terminals)))


def _transitions(parts: Parts) -> tuple[dict[str, int], Transitions]:
    """The states' numbers by name, and the transitions between the numbers."""
    text, known = parts.take("transitions").text, parts.vocabulary.automata
    if text not in known:
        rows = split_tuples(text)
        for row in rows:
            if len(row) != 3:
                raise InputError(f"{brief(','.join(row))} is not a state, a value and a state")
        names = dict.fromkeys([name for row in rows for name in row[::2]])
        states = {name: number for number, name in enumerate(names)}
        values = {word: integer(word) for word in dict.fromkeys([row[1] for row in rows])}
        known[text] = states, tuple([(states[a], values[word], states[b]) for a, word, b in rows])
    return known[text]


def instantiation(parts: Parts) -> Iterator[Constraint]:
    terms, vocabulary = parts.terms("list"), parts.vocabulary
    words = vocabulary.words(parts.take("values").text)
    require(len(terms) == len(words), f"it has {len(terms)} variables and {len(words)} values")
    for term, word in zip(terms, words, strict=True):
        if word != "*":
            yield Predicate(call(Op.EQ, term, vocabulary.value(word, term)))
