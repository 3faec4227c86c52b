"""Scans the clauses of a DIMACS file. Whatever is neither clause nor comment is left to Python."""

cimport cython
from cpython cimport array
from libc.stdint cimport int64_t
from libc.string cimport memchr

import array


cdef inline bint is_digit(unsigned char byte) noexcept nogil:
    return <unsigned char>(byte - c'0') < 10


cdef inline bint is_space(unsigned char byte) noexcept nogil:
    return byte == c' ' or <unsigned char>(byte - c'\t') < 5


cdef Py_ssize_t count_numbers(const unsigned char *text, Py_ssize_t size) noexcept nogil:
    """How many runs of digits end in the text: the most literals that it can hold."""
    cdef Py_ssize_t total = 0, start = 0, length, i
    cdef unsigned char ends  # a narrow sum vectorizes well
    while start < size:
        length = min(size - start, 256)
        ends = 0
        for i in range(start, start + length):
            ends += is_digit(text[i]) & (not is_digit(text[i + 1]))
        total += ends
        start += length
    return total


@cython.final
cdef class Scanner:
    """Relies on the zero byte that follows the content of every `bytes`."""

    cdef bytes data
    cdef array.array buffer
    cdef int64_t largest
    cdef readonly Py_ssize_t position  # never moves back, so `buffer` cannot overflow
    cdef readonly Py_ssize_t count, clauses
    cdef readonly Py_ssize_t empty_clauses, first_empty  # how many, and the first one's position
    cdef readonly int highest

    def __cinit__(self, bytes data not None, int largest):
        cdef const unsigned char *text = data
        cdef Py_ssize_t size = len(data), room
        with nogil:
            room = count_numbers(text, size)
        self.data = data
        self.largest = largest
        self.buffer = array.clone(array.array("i"), room, False)

    def run(self):
        """Read on. True at the end of the text; False with `position` at a word that is odd."""
        cdef const unsigned char *text = self.data
        cdef Py_ssize_t size = len(self.data)
        with nogil:
            self.scan(text, text + size)
        return self.position == size

    def skip_to(self, Py_ssize_t position):
        self.position = min(max(position, self.position), len(self.data))

    def take(self):
        """The literals. It ends the scan."""
        self.position = len(self.data)
        array.resize(self.buffer, self.count)
        return self.buffer

    cdef void scan(self, const unsigned char *text, const unsigned char *end) noexcept nogil:
        cdef const unsigned char *at = text + self.position
        cdef const unsigned char *word
        cdef int *out = self.buffer.data.as_ints
        cdef Py_ssize_t count = self.count, clauses = self.clauses
        cdef int64_t value, highest = self.highest, largest = self.largest
        cdef int64_t previous = out[count - 1] if count else 0
        cdef int negative
        while at < end:
            word = at
            negative = at[0] == c'-'
            at += negative | (at[0] == c'+')
            if not is_digit(at[0]):
                at = skip_filler(text, word, end, previous == 0)
                if at == word:
                    break
                continue
            value = 0
            while is_digit(at[0]) and value <= largest:
                value = 10 * value + (at[0] - c'0')
                at += 1
            # "-0" is odd too: it is the only value below its sign bit.
            if value > largest or value < negative or not (is_space(at[0]) or at == end):
                at = word
                break
            if value | previous == 0:
                self.note_empty(word - text)
            previous = value
            out[count] = <int>((value ^ -negative) + negative)
            count += 1
            clauses += value == 0
            highest = max(highest, value)
            at += at < end
        self.position = at - text
        self.count = count
        self.clauses = clauses
        self.highest = <int>highest

    cdef void note_empty(self, Py_ssize_t position) noexcept nogil:
        if not self.empty_clauses:
            self.first_empty = position
        self.empty_clauses += 1


cdef const unsigned char *skip_filler(
    const unsigned char *text, const unsigned char *at, const unsigned char *end, bint closed
) noexcept nogil:
    """Past a space or a comment. One may start a line, or follow a clause that is `closed`."""
    cdef const unsigned char *before = at
    if is_space(at[0]):
        return at + 1
    if not (
        at[0] == c'c' or at[0] == c'#'
        or (at[0] == c'C' and is_space(at[1]))
        or (at[0] == c'/' and at[1] == c'/')
    ):
        return at
    while before > text and (before - 1)[0] != c'\n' and is_space((before - 1)[0]):
        before -= 1
    if before > text and (before - 1)[0] != c'\n':
        if not closed or (at[0] == c'c' and not is_space(at[1])):
            return at
    at = <const unsigned char *>memchr(at, c'\n', end - at)
    return end if at == NULL else at
