"""The loops of `CNF` that visit every literal. No search uses any of them."""

from cpython cimport array
from cpython.bytearray cimport PyByteArray_AS_STRING
from cpython.bytes cimport PyBytes_FromStringAndSize
from cpython.long cimport PyLong_AsLongAndOverflow, PyLong_CheckExact
from cpython.object cimport Py_SIZE

from solver.sat._dimacs cimport put_literal

import array
from operator import index

from solver.errors import InputError


cdef int to_literal(value, Py_ssize_t number, int limit) except 0:
    cdef int overflow = 0
    if not PyLong_CheckExact(value):
        if isinstance(value, bool) or not hasattr(value, "__index__"):
            raise InputError(f"clause {number}: a literal is an integer, not {value!r:.40}")
        value = index(value)
    cdef long literal = PyLong_AsLongAndOverflow(value, &overflow)
    if overflow or not -limit <= literal <= limit:
        raise InputError(f"clause {number}: a variable is past the size limit of {limit:,}")
    if literal == 0:
        raise InputError(f"clause {number}: 0 is not a literal; variables count from 1")
    return literal


cdef inline Py_ssize_t put(array.array flat, Py_ssize_t size, int literal) except -1:
    """Store `literal` after the first `size` items, and give the new size."""
    if size == Py_SIZE(flat):
        array.resize(flat, size + size // 2 + 256)
    flat.data.as_ints[size] = literal
    return size + 1


def flatten(clauses, int limit):
    cdef array.array flat = array.array("i")
    cdef Py_ssize_t number = 0, size = 0
    for clause in clauses:
        number += 1
        if type(clause) is not list and (
            isinstance(clause, (str, bytes, dict)) or not hasattr(clause, "__iter__")
        ):
            raise InputError(f"clause {number} must be a list of integers, not {clause!r:.40}")
        for value in clause:
            size = put(flat, size, to_literal(value, number, limit))
        size = put(flat, size, 0)
    del flat[size:]
    return flat


def highest_variable(const int[::1] literals):
    cdef int low = 0, high = 0
    cdef Py_ssize_t i
    for i in range(literals.shape[0]):
        low = min(low, literals[i])
        high = max(high, literals[i])
    return max(-<long long>low, <long long>high)


def unflatten(const int[::1] literals):
    cdef list clauses = [], clause = []
    cdef Py_ssize_t i
    for i in range(literals.shape[0]):
        if literals[i]:
            clause.append(literals[i])
        else:
            clauses.append(clause)
            clause = []
    return clauses


def dimacs(const int[::1] literals, int variables):
    cdef bytearray text = bytearray(literals.shape[0] * (len(str(variables)) + 2))
    cdef char* start = PyByteArray_AS_STRING(text)
    cdef char* out = start
    cdef Py_ssize_t i, clauses = 0
    with nogil:
        for i in range(literals.shape[0]):
            out = put_literal(out, literals[i])
            clauses += literals[i] == 0
    return b"p cnf %d %d\n" % (variables, clauses) + PyBytes_FromStringAndSize(start, out - start)


def fault(const int[::1] literals, int variables, solution):
    if not isinstance(solution, (list, tuple)):
        return "the solution is not a list of literals"
    if len(solution) != variables:
        return f"the solution has {len(solution)} literals for {variables} variables"
    cdef bytearray marks = bytearray(2 * <Py_ssize_t>variables + 1)
    cdef char* holds = PyByteArray_AS_STRING(marks) + variables  # indexed by signed literal
    cdef long literal
    cdef int overflow = 0
    for value in solution:
        literal = PyLong_AsLongAndOverflow(value, &overflow) if PyLong_CheckExact(value) else 0
        if overflow or literal == 0 or not -variables <= literal <= variables:
            return f"the solution holds something that is no literal of {variables} variables"
        if holds[literal] or holds[-literal]:
            return f"the solution gives variable {abs(literal)} twice"
        holds[literal] = True

    cdef Py_ssize_t i, number = 1
    cdef bint satisfied = False
    for i in range(literals.shape[0]):
        if literals[i]:
            satisfied |= holds[literals[i]]
        elif satisfied:
            satisfied = False
            number += 1
        else:
            return f"clause {number} is false"
    return None
