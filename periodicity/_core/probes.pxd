from libc.stdint cimport int64_t

from .leaves cimport Leaf
from .series cimport Series
from .witness cimport Witness


cdef enum:
    SPOTS = 15


cdef struct Spot:
    int64_t sample
    int64_t turn  # the series' next turning point


# Samples around which checks have failed, the latest first.
cdef struct Probes:
    int count
    Spot spots[SPOTS]


cdef void seed_probes(Probes* probes, const Series* series) noexcept nogil
cdef void learn(Probes* probes, const Series* series, const Witness* witness) noexcept nogil
cdef bint probe(
    Probes* probes, const Series* series, const Leaf* leaf, int64_t radius, Witness* witness
) noexcept nogil


cdef enum:
    FIRST_RADIUS = 4  # ticks
    GROWTH = 4


cdef inline bint worth_probing(int64_t radius, int64_t n) noexcept nogil:
    """Beyond this, probes would cost a fair share of the full check."""
    return radius <= max(<int64_t>FIRST_RADIUS, n >> 8)
