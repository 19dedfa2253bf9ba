"""Fractions, the leaves of the Stern-Brocot tree, and the sort-modulo-tau walk (Theorem 2).

Series have fewer than 2**31 samples, so every product here fits 64 bits.
"""

from libc.stdint cimport int32_t, int64_t


cdef struct Fraction:
    int64_t num
    int64_t den


# The periods between p/q and r/s. They all order the n samples as the mediant (p + r)/(q + s)
# does, whose fold has its points at whole multiples of 1/(q + s) samples, called ticks.
cdef struct Leaf:
    int64_t n
    int64_t p, q, r, s
    int64_t period  # p + r, the mediant in ticks
    int64_t unit  # q + s, one sampling step in ticks


# A point of the repeated fold: a sample moved by `shift` periods, which puts it at `tick`.
cdef struct Point:
    int64_t sample
    int64_t shift
    int64_t tick


cdef inline int64_t quotient(int64_t a, int64_t b) noexcept nogil:
    """`a // b` for a positive `b`. Many processors divide 32 bits three times as fast as 64."""
    if -(1 << 30) < a < 1 << 30 and b < 1 << 30:
        return <int32_t>a // <int32_t>b
    return a // b


cdef inline int64_t modulo(int64_t a, int64_t b) noexcept nogil:
    return a - quotient(a, b) * b


cdef inline Fraction fraction(int64_t num, int64_t den) noexcept nogil:
    cdef Fraction result
    result.num, result.den = num, den
    return result


cdef inline double as_double(Fraction value) noexcept nogil:
    return value.num / <double>value.den


cdef inline bint less(Fraction a, Fraction b) noexcept nogil:
    return a.num * b.den < b.num * a.den


cdef inline Fraction least(Fraction a, Fraction b) noexcept nogil:
    return b if less(b, a) else a


cdef inline Fraction greatest(Fraction a, Fraction b) noexcept nogil:
    return b if less(a, b) else a


cdef inline Fraction reduced(Fraction value) noexcept nogil:
    cdef int64_t divisor = value.num, rest = value.den
    while rest:
        divisor, rest = rest, modulo(divisor, rest)
    return fraction(quotient(value.num, divisor), quotient(value.den, divisor))


cdef inline Fraction lower_end(const Leaf* leaf) noexcept nogil:
    return fraction(leaf.p, leaf.q)


cdef inline Fraction upper_end(const Leaf* leaf) noexcept nogil:
    return fraction(leaf.r, leaf.s)


cdef inline Leaf leaf_beside(Fraction tau, int side, int64_t n) noexcept nogil:
    """The leaf of the periods just above (`side` 1) or just below (-1) `tau`, within (1, n - 1).

    It descends the tree a whole run of equal turns at a time, as Euclid's algorithm does.
    """
    cdef Leaf leaf
    cdef int64_t p = quotient(tau.num - (side < 0), tau.den)
    cdef int64_t q = 1, r = p + 1, s = 1, steps
    # The distances from tau to both ends, each times both denominators. A tie goes to `side`.
    cdef int64_t below = tau.num - p * tau.den, above = tau.den - below
    cdef int64_t up = side > 0, down = side < 0
    while p + r < n:
        if below + up > above:
            steps = quotient(n - 1 - p, r)
            if above:
                steps = min(steps, quotient(below - down, above))
            p, q, below = p + steps * r, q + steps * s, below - steps * above
        else:
            steps = quotient(n - 1 - r, p)
            if below:
                steps = min(steps, quotient(above - up, below))
            r, s, above = r + steps * p, s + steps * q, above - steps * below
    leaf.n, leaf.p, leaf.q, leaf.r, leaf.s = n, p, q, r, s
    leaf.period, leaf.unit = p + r, q + s
    return leaf


cdef inline Point own_point(const Leaf* leaf, int64_t sample) noexcept nogil:
    """A sample at its own time."""
    cdef Point point
    point.sample, point.shift, point.tick = sample, 0, sample * leaf.unit
    return point


cdef inline Point point_from(const Leaf* leaf, int64_t tick) noexcept nogil:
    """The first point at or after `tick`, which is not negative."""
    cdef Point point
    point.sample = modulo(modulo(tick, leaf.period) * leaf.r, leaf.period)
    point.tick = tick
    if point.sample >= leaf.n:  # an empty tick; the next one never is
        point.sample -= leaf.p
        point.tick += 1
    point.shift = quotient(point.tick - point.sample * leaf.unit, leaf.period)
    return point


cdef inline void step_forward(const Leaf* leaf, Point* point) noexcept nogil:
    """Theorem 2 as three gaps: add r, subtract p, or do both. Masks avoid erratic branches."""
    cdef int64_t add = -<int64_t>(point.sample < leaf.p)
    cdef int64_t subtract = -<int64_t>(point.sample >= leaf.n - leaf.r)
    point.sample += (leaf.r & add) - (leaf.p & subtract)
    point.shift += (leaf.q & subtract) - (leaf.s & add)
    point.tick -= add + subtract


cdef inline void step_back(const Leaf* leaf, Point* point) noexcept nogil:
    cdef int64_t add = -<int64_t>(point.sample < leaf.r)
    cdef int64_t subtract = -<int64_t>(point.sample >= leaf.n - leaf.p)
    point.sample += (leaf.p & add) - (leaf.r & subtract)
    point.shift += (leaf.s & subtract) - (leaf.q & add)
    point.tick += add + subtract
