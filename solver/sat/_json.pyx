"""Reads clauses from JSON text without a Python object for each literal.

It takes only what is plainly right, and leaves every error to the general parser. It relies on the
zero byte that follows the content of every `bytes`.
"""

from cpython cimport array

import array

cdef array.array INTEGERS = array.array("i")


def scan_clauses(bytes data not None, Py_ssize_t start, int limit):
    """The list of clauses at `start`, as in `CNF.literals`, and where it ends. Or else None."""
    if not 0 <= start < len(data):
        return None
    # Each number stored has two bytes of its own: a literal's first digit and the "[" or ","
    # before it, and for a clause's 0 its "]" and the "[" or "," before the clause.
    cdef array.array literals = array.clone(INTEGERS, (len(data) - start) // 2 + 1, False)
    cdef const char* text = data
    cdef int* out = literals.data.as_ints
    cdef const char* end = scan_formula(text + start, &out, limit)
    if end == NULL:
        return None
    del literals[out - literals.data.as_ints:]
    return literals, end - text


cdef const char* scan_formula(const char* at, int** out, int limit) noexcept nogil:
    """Like each `scan_`, it gives the end of what it read, or NULL."""
    if at[0] != c'[':
        return NULL
    while True:
        at = scan_clause(skip_space(at + 1), out, limit)
        if at == NULL:
            return NULL
        at = skip_space(at)
        if at[0] != c',':
            return at + 1 if at[0] == c']' else NULL


cdef inline const char* scan_clause(const char* at, int** out, int limit) noexcept nogil:
    if at[0] != c'[':
        return NULL
    while True:
        at = scan_literal(skip_space(at + 1), out, limit)
        if at == NULL:
            return NULL
        at = skip_space(at)
        if at[0] != c',':
            break
    if at[0] != c']':
        return NULL
    out[0][0] = 0
    out[0] += 1
    return at + 1


cdef inline const char* scan_literal(const char* at, int** out, int limit) noexcept nogil:
    cdef int negative = at[0] == c'-'
    cdef long long value = 0
    at += negative
    if not c'1' <= at[0] <= c'9':
        return NULL
    while c'0' <= at[0] <= c'9':
        value = 10 * value + (at[0] - c'0')
        if value > limit:
            return NULL
        at += 1
    out[0][0] = (value ^ -negative) + negative
    out[0] += 1
    return at


cdef inline const char* skip_space(const char* at) noexcept nogil:
    while at[0] == c' ' or at[0] == c'\n' or at[0] == c'\t' or at[0] == c'\r':
        at += 1
    return at
