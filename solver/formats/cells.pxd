# The test for a plain 9x9 puzzle, shared by the kernels that fill blocks.

from libc.stdint cimport uint64_t
from libc.string cimport memcpy


cdef enum:
    CELLS = 81
    # Spreadsheets keep 15 digits of a number and pad it with zeros, which looks like a puzzle.
    SURE_FROM = 17

cdef enum Grid:
    OTHER  # anything else, and puzzles that need a closer look
    OPEN
    FULL


cdef struct Tally:
    unsigned char cells, clues


cdef inline Tally convert_span(
    const unsigned char *text, unsigned char *cells, int length
) noexcept nogil:
    """Sums of comparisons, with no branch: compilers vectorize those, and not their `or`."""
    cdef unsigned char byte, offset, digit, known = 0, clues = 0
    cdef int i
    for i in range(length):
        byte = text[i]
        offset = byte - c'1'
        digit = offset < 9
        cells[i] = (offset + 1) & -digit
        clues += digit
        known += (byte == c'.') + (byte == c'0') + (byte == c'_') + (byte == c'-') + (byte == c'*')
    return Tally(known + clues, clues)


cdef inline Grid convert_any(const unsigned char *text, unsigned char *cells) noexcept nogil:
    """The two spans overlap, to be whole vectors each."""
    cdef int both = 32 + CELLS - SURE_FROM
    cdef Tally early = convert_span(text, cells, 32)
    cdef Tally late = convert_span(text + SURE_FROM, cells + SURE_FROM, CELLS - SURE_FROM)
    if early.cells + late.cells != both or not late.clues:
        return OTHER
    return FULL if early.clues + late.clues == both else OPEN


cdef inline bint convert_usual(const unsigned char *text, unsigned char *cells) noexcept nogil:
    """A short cut: true only of an OPEN grid of digits and dots, and of nearly every such grid."""
    cdef unsigned char worst = 0
    cdef uint64_t word, clues = 0
    cdef int i
    for i in range(CELLS - 1):
        worst = max(worst, rank(text[i]))
        cells[i] = value(text[i])
    cells[CELLS - 1] = value(text[CELLS - 1])
    for i in range(32, CELLS - 1, 8):  # in step with the stores above, or these loads stall
        memcpy(&word, cells + i, 8)
        clues |= word
    # `word` is now the last one: a zero byte in it borrows from its top bit.
    return (
        max(worst, rank(text[CELLS - 1])) <= 10
        and clues != 0
        and (word - 0x0101010101010101ULL) & 0x8080808080808080ULL != 0
    )


cdef inline unsigned char value(unsigned char byte) noexcept nogil:
    return max(byte, <unsigned char>c'0') - c'0'


cdef inline unsigned char rank(unsigned char byte) noexcept nogil:
    """At most 10 for a dot or a digit alone: swapping "." with "/" makes them one range."""
    return (byte ^ 1) - c'/'


cdef inline Grid convert(const unsigned char *text, unsigned char *cells) noexcept nogil:
    """Reads 81 bytes and writes 81 values, which are from 0 to 9 unless the grid is OTHER."""
    if (text[80] == c'0') & ((text[79] == c'.') | (text[78] == c'.')):  # how a float ends
        return OTHER
    return OPEN if convert_usual(text, cells) else convert_any(text, cells)
