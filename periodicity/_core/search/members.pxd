from libc.stdint cimport int64_t

from ..base.runtime cimport Buffer, Runtime
from ..base.source cimport Angle, Source, Tile
from ..criterion.fold cimport Fold
from ..criterion.leaves cimport Fraction
from ..criterion.moves cimport Series
from .probes cimport Probes
from .timing cimport Timing


cdef enum:
    RESIDENTS = 8


# One series of those that get a verdict together.
cdef struct Member:
    const Source* source
    int64_t rank  # among the series from that source
    double offset  # what was subtracted from the samples on reading
    bint second  # of the two members that an angle makes
    Angle angle


# A member in memory, and what the search knows about it.
cdef struct Slot:
    int64_t member  # -1 if empty
    const double* samples
    Buffer storage
    bint scanned  # whether `series` is that of `samples`
    Series series
    Probes probes
    Timing timing


# A run of leaves with which a lone series complies. The part from the onset on is searched twice.
cdef struct FoundRun:
    int64_t start, stop
    double sigma
    int64_t p, q  # the lower end of its first leaf
    Fraction end
    int64_t peaks


cdef struct Extent:
    double low, high


# One thread's memory: the members at one point of the sweep, and caches that change no result.
cdef struct Workspace:
    Runtime runtime
    int64_t length  # of the time axis
    int64_t count  # of members
    Member* members
    int64_t index  # in the sweep
    # Members that reject periods stay in memory. The others take turns in the last slot.
    Slot* slots[RESIDENTS + 1]
    Slot slot_storage[RESIDENTS + 1]
    int residents
    # If there are no more members than residents, each is read only once.
    const double* kept[RESIDENTS]
    Buffer kept_storage[RESIDENTS]
    FoundRun last_run
    Tile tile
    Fold fold
    Buffer member_storage
    Buffer verdict_storage
    Buffer mismatch_storage
    const Extent* whole  # the members' extents over the whole run, once that has a valid verdict


# What a function works on: a window of the time axis, with each member's extent and allowance.
# It is a value. To try another window or other allowances, change a copy.
cdef struct Part:
    Workspace* space
    int64_t start, stop
    const Extent* extents
    const double* allowances


cdef inline int64_t length_of(const Part* part) noexcept nogil:
    return part.stop - part.start


cdef inline double half_range(const Part* part, int64_t member) noexcept nogil:
    """Half, because the range itself may overflow."""
    return part.extents[member].high / 2 - part.extents[member].low / 2


cdef inline bint varies(const Part* part, int64_t member) noexcept nogil:
    return part.extents[member].high - part.extents[member].low > part.allowances[member]
