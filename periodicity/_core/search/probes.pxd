from libc.stdint cimport int32_t, int64_t

from ..base.runtime cimport Buffer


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


cdef inline int64_t last_radius(int64_t n) noexcept nogil:
    """Beyond this, probes would cost a fair share of the full check."""
    return max(<int64_t>FIRST_RADIUS, n >> 8)
