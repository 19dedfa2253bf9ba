from libc.stdint cimport int64_t

from ..base.runtime cimport Runtime
from .fold cimport Fold
from .leaves cimport Leaf
from .moves cimport Series


# Finite samples and their allowance, for the checks that need no turning points.
cdef struct Samples:
    Runtime* runtime
    const double* x
    int64_t n
    double sigma


# moves.pxi
cdef bint keeps_turns(Series* series, double sigma) noexcept nogil
cdef bint find_turns(Series* series, int64_t known_n) noexcept nogil
cdef int64_t turn_from(const Series* series, int64_t sample) noexcept nogil
cdef int64_t midway(const Series* series, int64_t move) noexcept nogil
cdef int64_t count_peaks(Samples period) noexcept nogil

# fold.pxi
cdef bint complies(Fold* fold, const Series* series, const Leaf* leaf) noexcept nogil
cdef void release_fold(Fold* fold) noexcept nogil

# lags.pxi
cdef int64_t unequal_phase(const Samples* samples, int64_t lag) noexcept nogil
cdef bint phase_agrees(const Samples* samples, int64_t lag, int64_t phase) noexcept nogil
cdef int64_t next_lag(const Samples* samples, int64_t lag, int64_t longest) noexcept nogil
cdef int64_t repeating_from(const Samples* samples, int64_t lag) noexcept nogil
