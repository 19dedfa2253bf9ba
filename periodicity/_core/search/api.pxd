from libc.stdint cimport int64_t

from ..base.source cimport Source
from ..criterion.api cimport Samples
from ..criterion.leaves cimport Fraction
from ..criterion.moves cimport Corners
from .members cimport Extent, Part, Slot, Workspace


cdef struct Interval:
    Fraction lower
    Fraction upper
    int64_t peaks  # maxima per period, of the member with the most


# members.pxi
cdef bint open_workspace(Workspace* space, const Source* sources, int64_t count) noexcept nogil
cdef void close_workspace(Workspace* space) noexcept nogil
cdef void move_to(Workspace* space, int64_t index) noexcept nogil
cdef const double* samples_of(Workspace* space, int64_t member) noexcept nogil
cdef bint samples_in(const Part* part, int64_t member, Samples* samples) noexcept nogil
cdef Slot* scanned_slot(const Part* part, int64_t member) noexcept nogil
cdef const Corners* known_corners(const Part* part, int64_t member) noexcept nogil
cdef double given_sigma(const Workspace* space, int64_t member) noexcept nogil
cdef Part unpadded(Workspace* space) noexcept nogil
cdef bint widen_extent(
    Workspace* space, int64_t member, int64_t start, int64_t stop, Extent* extent
) noexcept nogil
cdef bint measure_extents(Part* part, Extent* extents) noexcept nogil
cdef bint measure_longer(Part* part, const Part* shorter, Extent* extents) noexcept nogil

# sweep.pxi
cdef bint first_interval(
    const Part* part, Fraction lower, Fraction upper, Interval* interval
) noexcept nogil

# periods.pxi
cdef bint repeats_after(const Part* part, int64_t lag) noexcept nogil
cdef double period_of(const Part* part, const Interval* interval) noexcept nogil
cdef bint complies_with(const Part* part, double period) noexcept nogil

# discrete.pxi
cdef bint least_lag(
    const Part* part, int64_t shortest, int64_t longest, Interval* interval
) noexcept nogil
cdef int64_t repeating_since(const Part* part, int64_t lag, int64_t earliest) noexcept nogil
