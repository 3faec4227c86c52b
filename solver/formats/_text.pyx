"""Passes over every byte of a file, at the speed of a copy."""

from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from libc.string cimport memchr, memcpy


cdef Py_ssize_t convert(const char *at, const char *end, char *out) noexcept nogil:
    """Returns the length of the result, which is never longer."""
    cdef Py_ssize_t length = 0
    cdef const char *stop
    while at < end:
        stop = <const char *>memchr(at, c'\r', end - at)
        if stop == NULL:
            stop = end
        memcpy(out + length, at, stop - at)
        length += stop - at
        if stop == end:
            break
        at = stop + 1
        if at < end and at[0] == c'\n':
            at += 1
        elif at + 1 < end and at[0] == c'\r' and at[1] == c'\n':  # CRLF, translated once too often
            at += 2
        out[length] = c'\n'
        length += 1
    return length


def is_ascii(bytes data not None):
    """As `bytes.isascii`, whose early exit keeps its loop from being vectorized."""
    cdef const unsigned char *text = data
    cdef unsigned char bits = 0
    cdef Py_ssize_t i, quarter = len(data) // 4
    for i in range(quarter):
        bits |= text[i] | text[quarter + i] | text[2 * quarter + i] | text[3 * quarter + i]
    for i in range(4 * quarter, len(data)):
        bits |= text[i]
    return bits < 128


def unix_lines(bytes data not None):
    cdef const char *start = data
    cdef const char *end = start + len(data)
    if memchr(start, c'\r', len(data)) == NULL:
        return data
    room = PyBytes_FromStringAndSize(NULL, len(data))
    cdef char *out = PyBytes_AS_STRING(room)
    return out[:convert(start, end, out)]
