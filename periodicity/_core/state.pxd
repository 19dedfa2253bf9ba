from libc.stdint cimport int64_t

from .fold cimport Fold
from .probes cimport Probes
from .runtime cimport Buffer, Runtime
from .series cimport Series
from .source cimport Source, Tile
from .timing cimport Timing


cdef enum:
    RESIDENTS = 8


# One series of those that get a verdict together.
cdef struct Member:
    const Source* source
    int64_t rank  # among the members from that source
    double offset  # what was subtracted from the samples on reading
    double low, high  # over the selected part
    double allowance  # the caller's to set; the search uses it


# A member in memory, and what the search knows about it.
cdef struct Slot:
    int64_t member  # -1 if empty
    const double* samples
    Buffer storage
    bint scanned  # whether `series` is that of `samples`
    Series series
    Probes probes
    Timing timing


# One thread's view of the sweep: the members of one verdict, over a part of the time axis.
cdef struct State:
    Runtime runtime
    int64_t length  # of the time axis
    int64_t count  # of members
    Member* members
    int64_t index  # in the sweep
    int64_t start, stop  # the selected part
    # Members that reject periods stay in memory. The others take turns in the last slot.
    Slot* slots[RESIDENTS + 1]
    Slot slot_storage[RESIDENTS + 1]
    int residents
    Tile tile
    Fold fold
    Buffer member_storage


cdef bint open_state(State* state, const Source* sources, int64_t count) noexcept nogil
cdef void close_state(State* state) noexcept nogil
cdef void move_to(State* state, int64_t index) noexcept nogil
cdef const double* samples_of(State* state, int64_t member) noexcept nogil
cdef Slot* scanned_slot(State* state, int64_t member) noexcept nogil
cdef void promote(State* state, Slot* slot) noexcept nogil
cdef bint trim_padding(State* state) noexcept nogil
cdef bint select(State* state, int64_t start, int64_t stop) noexcept nogil
cdef bint set_allowances(State* state, double rtol) noexcept nogil


cdef inline bint varies(const Member* member) noexcept nogil:
    return member.high - member.low > member.allowance
