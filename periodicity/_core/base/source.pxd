from libc.math cimport floor
from libc.stdint cimport int64_t

from .runtime cimport Buffer


cdef enum:
    MAX_DIMS = 64  # NumPy's limit
    WIDEST_TILE = 64


cdef struct Strided:
    const char* data  # NULL for an absent array
    int64_t strides[MAX_DIMS]


# One input array. Its axes are the sweep, then those judged jointly, then time.
cdef struct Source:
    Strided values
    Strided mask
    Strided sigma  # float64, without the time axis
    int time_axis
    int64_t shape[MAX_DIMS]
    int64_t members  # series for each verdict
    char kind  # as in NumPy: b, i, u or f
    int itemsize
    bint swapped
    double epsilon  # the dtype's relative rounding unit; 0 for whole numbers
    double least_spacing
    double turn  # the full turn if the values are angles, else 0
    int64_t transient  # samples that do not count in telling whether an angle rotates


# What reading an angle has shown.
cdef struct Angle:
    bint rotates  # its two series are then the sine and cosine of its phase + `tilt()`, to scale
    double magnitude  # the largest value that was rounded: a turn, or more if it is unwrapped


cdef inline double tilt() noexcept nogil:
    """In radians. Without it, an orbit of 0 and half a turn would have a sine of mere rounding."""
    return 1


cdef inline double nearest_turns(double angle, double turn) noexcept nogil:
    """A half is rounded up, so that whole turns in the angle make no difference."""
    return turn * floor(angle / turn + 0.5)


cdef inline double within_turn(double angle, double turn) noexcept nogil:
    """The same angle between minus half a turn, which is included, and half a turn."""
    return angle - nearest_turns(angle, turn)


# Neighbouring series that were converted together because they share cache lines.
cdef struct Tile:
    int64_t width  # the most series that it may hold, up to WIDEST_TILE
    int64_t stop  # the series from here on are another thread's
    const Source* source
    int64_t first, count
    Buffer storage
