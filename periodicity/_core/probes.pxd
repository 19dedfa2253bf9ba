from libc.stdint cimport int32_t, int64_t

from .leaves cimport Leaf
from .runtime cimport Buffer
from .series cimport Series
from .witness cimport Witness


cdef enum:
    FIRST_RADIUS = 4  # ticks
    GROWTH = 4


cdef struct Spot:
    int32_t sample
    int32_t turn  # the series' next turning point


# Samples around which checks have failed, the latest first.
cdef struct Probes:
    int count, room
    Spot* spots
    Buffer storage


cdef bint seed_probes(Probes* probes, const Series* series) noexcept nogil
cdef void learn(Probes* probes, const Series* series, const Witness* witness) noexcept nogil
cdef bint probe_ticks(
    const Series* series, const Leaf* leaf, int64_t first, int64_t last, int64_t turn,
    Witness* witness,
) noexcept nogil
cdef bint probe(
    Probes* probes, const Series* series, const Leaf* leaf, int64_t radius, Witness* witness
) noexcept nogil


cdef inline int64_t last_radius(int64_t n) noexcept nogil:
    """Beyond this, probes would cost a fair share of the full check."""
    return max(<int64_t>FIRST_RADIUS, n >> 8)
