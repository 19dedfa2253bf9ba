from libc.stdint cimport int64_t

from ..measure.records cimport Levels
from ..search.members cimport Workspace
from ..verdict.api cimport Options, Status
from .evidence cimport Evidence


# Python takes the names and their order from here.
cpdef enum Regime:
    FIXED_POINT, PERIODIC, QUASIPERIODIC, CHAOTIC, IRREGULAR, DIVERGING, UNDECIDED, INVALID


# The rows of the table, regime by regime. Users read these names, with spaces.
cpdef enum Reason:
    CONSTANT, DIED_DOWN_TO_REST, DECAYS, ONLY_NOISE_IS_LEFT
    PROVEN, RETURNS_REPEAT, FOLD_LEAVES_NOISE, APPROACHES_A_CYCLE, FAINT_SCATTER, FORMLESS_SCATTER
    CYCLE_UNDER_A_FADING_MODE
    SMOOTH_RETURNS, SUM_OF_OSCILLATIONS, NOT_LOCKED_TO_THE_DRIVE
    NEIGHBOURS_PART
    NO_ORDER
    GROWS_WITHOUT_BOUND
    STILL_CHANGING, TOO_FEW_CYCLES, TOO_FEW_SAMPLES_A_CYCLE, NO_MODEL_FITS
    INVALID_SAMPLES


# What the user may ask for beyond the regime's own numbers.
cdef struct Details:
    double residual, noise, resolution, modulation, remaining


# In samples. What does not apply is NaN, or 0 for a count.
cdef struct Description:
    Regime regime
    Reason reason
    Status status
    bint settled
    double onset, period, frequency, rate, split
    int64_t cycles, locking
    Details details
    Evidence evidence


# Room for `count` extrema of one kind.
cdef struct Marks:
    double* values
    double* times


# `levels` has room for each series of the point; an angle is one series. `forcing` may be NaN.
cdef Description describe(
    Workspace* space, const Options* options, double forcing, bint details, Levels* levels
) noexcept nogil

# The point has one series, to which `describe` has just given `found` and `levels`.
cdef void find_extrema(
    Workspace* space, const Options* options, const Description* found, const Levels* levels,
    int64_t count, Marks maxima, Marks minima,
) noexcept nogil
