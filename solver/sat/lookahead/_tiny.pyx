"""Decides a tiny formula of short clauses in one call, with a bit for each clause.

A node is a few hundred bytes, so it is copied and never undone, and an assignment updates all
clauses at once. Literals are encoded as in `solver.sat._formula`.
"""

from libc.stdint cimport uint8_t, uint64_t
from libc.string cimport memcpy, memset

from solver.sat._formula cimport encode

cdef extern from *:
    int lowest_bit "__builtin_ctzll"(uint64_t bits) noexcept nogil

cdef enum:
    WORDS = 8
    MAX_CLAUSES = 64 * WORDS
    MAX_VARIABLES = 127
    LITERALS = 2 * MAX_VARIABLES + 2
    WIDTH = 3
    BINARY_WEIGHT = 4  # on top of the 1 that every clause weighs

cdef enum Verdict:
    REFUTED
    SATISFIED
    GAVE_UP


# A clause of fewer than WIDTH literals starts as if it had lost the others.
cdef struct Node:
    uint64_t unsatisfied[WORDS]
    uint64_t lost_one[WORDS]  # or more
    uint64_t lost_two[WORDS]
    uint8_t free[LITERALS]  # by literal: itself while it has no value, and then 0


cdef struct Binary:
    uint8_t a, b


cdef struct Tiny:
    int variables, decisions, budget
    uint64_t occurrences[LITERALS][WORDS]
    uint8_t clauses[MAX_CLAUSES][WIDTH + 1]  # padded with 0
    unsigned degrees[LITERALS]  # 1 more than a literal's clauses, so that no score is 0
    uint8_t negated[MAX_VARIABLES + 1]  # each variable's latest value


def decide(const int[::1] source, int variables, int budget):
    """A model, False if there is none, or None, and with it the number of decisions made.

    None is for a formula that is not tiny, or that takes more than `budget` decisions.
    """
    cdef Tiny s
    cdef Node root
    cdef Verdict verdict = GAVE_UP
    cdef int v
    s.variables, s.decisions, s.budget = variables, 0, budget
    if variables <= MAX_VARIABLES and load(&s, &root, source):
        with nogil:
            verdict = search(&s, &root, first_unit(&s, &root))
    if verdict == SATISFIED:
        return [-v if s.negated[v] else v for v in range(1, variables + 1)], s.decisions
    return (False if verdict == REFUTED else None), s.decisions


cdef bint load(Tiny* s, Node* root, const int[::1] source) noexcept nogil:
    """False if a clause is empty or too long, or there are too many."""
    cdef int literal, clause = 0, size = 0, literals = 2 * s.variables + 2
    cdef Py_ssize_t i
    cdef uint64_t bit
    memset(root, 0, sizeof(Node))
    memset(s.occurrences, 0, literals * sizeof(s.occurrences[0]))
    memset(s.clauses, 0, sizeof(s.clauses))
    memset(s.negated, True, sizeof(s.negated))
    for literal in range(literals):
        root.free[literal] = literal
        s.degrees[literal] = 1
    for i in range(source.shape[0]):
        if clause == MAX_CLAUSES:
            return False
        literal, bit = encode(source[i]), <uint64_t>1 << (clause & 63)
        if literal == 0:
            if size == 0:
                return False
            root.unsatisfied[clause >> 6] |= bit
            root.lost_one[clause >> 6] |= bit * (size < 3)
            root.lost_two[clause >> 6] |= bit * (size < 2)
            clause, size = clause + 1, 0
        elif not s.occurrences[literal][clause >> 6] & bit:
            if size == WIDTH:
                return False
            s.occurrences[literal][clause >> 6] |= bit
            s.degrees[literal] += 1
            s.clauses[clause][size] = literal
            size += 1
    return True


cdef Verdict search(Tiny* s, Node* node, int literal) noexcept nogil:
    """Everything below `node` in which `literal`, unless it is 0, is true. Uses up the node."""
    cdef Node child
    cdef Verdict verdict
    while propagate(s, node, literal):
        if is_satisfied(node):
            return SATISFIED
        if s.decisions == s.budget:
            return GAVE_UP
        s.decisions += 1
        literal, child = choose(s, node), node[0]
        verdict = search(s, &child, literal)
        if verdict != REFUTED:
            return verdict
        literal ^= 1
    return REFUTED


cdef inline bint propagate(Tiny* s, Node* node, int literal) noexcept nogil:
    """False at a conflict. Otherwise each unsatisfied clause has two free literals or more."""
    while literal:
        if not assign(s, node, literal):
            return False
        literal = first_unit(s, node)
    return True


cdef inline bint assign(Tiny* s, Node* node, int literal) noexcept nogil:
    """False if a clause loses its last literal."""
    cdef uint64_t losing, emptied = 0
    cdef int w
    for w in range(WORDS):
        losing = s.occurrences[literal ^ 1][w]
        node.unsatisfied[w] &= ~s.occurrences[literal][w]
        emptied |= losing & node.lost_two[w] & node.unsatisfied[w]
        node.lost_two[w] |= losing & node.lost_one[w]
        node.lost_one[w] |= losing
    node.free[literal] = node.free[literal ^ 1] = 0
    s.negated[literal >> 1] = literal & 1
    return not emptied


cdef inline int first_unit(const Tiny* s, const Node* node) noexcept nogil:
    """The free literal of an unsatisfied clause that has only one, or 0."""
    cdef unsigned words = 0
    cdef int w
    for w in range(WORDS):
        words |= (node.unsatisfied[w] & node.lost_two[w] != 0) << w
    if not words:
        return 0
    w = lowest_bit(words)
    cdef uint64_t units = node.unsatisfied[w] & node.lost_two[w]
    cdef const uint8_t* clause = s.clauses[64 * w + lowest_bit(units)]
    return node.free[clause[0]] | node.free[clause[1]] | node.free[clause[2]]


cdef inline bint is_satisfied(const Node* node) noexcept nogil:
    cdef uint64_t left = 0
    cdef int w
    for w in range(WORDS):
        left |= node.unsatisfied[w]
    return not left


cdef int choose(const Tiny* s, const Node* node) noexcept nogil:
    """A literal of the free variable that does most on both sides: the side that does less."""
    cdef unsigned scores[LITERALS]
    cdef uint64_t product, best = 0
    cdef int literal
    score(s, node, scores)
    for literal in range(2, 2 * s.variables + 2, 2):
        product = <uint64_t>scores[literal] * scores[literal + 1] * (node.free[literal] != 0)
        best = max(best, product << 8 | literal)
    literal = best & 255
    return literal + (scores[literal + 1] > scores[literal])


cdef inline void score(const Tiny* s, const Node* node, unsigned* scores) noexcept nogil:
    """Look two steps ahead from each literal, were it false: its binary clauses would force other
    literals, and each of those weighs as much as the clauses that it would shorten in turn."""
    cdef Binary binaries[MAX_CLAUSES]
    cdef unsigned weights[LITERALS]
    cdef int i, count = list_binaries(s, node, binaries)
    memcpy(weights, s.degrees, (2 * s.variables + 2) * sizeof(unsigned))
    memcpy(scores, s.degrees, (2 * s.variables + 2) * sizeof(unsigned))
    for i in range(count):
        weights[binaries[i].a] += BINARY_WEIGHT
        weights[binaries[i].b] += BINARY_WEIGHT
    for i in range(count):
        scores[binaries[i].a] += weights[binaries[i].b ^ 1]
        scores[binaries[i].b] += weights[binaries[i].a ^ 1]


cdef inline int list_binaries(const Tiny* s, const Node* node, Binary* out) noexcept nogil:
    """The unsatisfied clauses that have two free literals, and how many. None may have fewer."""
    cdef const uint8_t* free = &node.free[0]
    cdef const uint8_t* clause
    cdef uint64_t bits
    cdef int w, a, count = 0
    for w in range(WORDS):
        bits = node.unsatisfied[w] & node.lost_one[w]
        while bits:
            clause = s.clauses[64 * w + lowest_bit(bits)]
            bits &= bits - 1
            a = max(free[clause[0]], free[clause[1]])
            out[count] = Binary(a, a ^ free[clause[0]] ^ free[clause[1]] ^ free[clause[2]])
            count += 1
    return count
