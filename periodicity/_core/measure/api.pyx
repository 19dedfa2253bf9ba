from libc.float cimport DBL_EPSILON, DBL_MAX
from libc.math cimport INFINITY, M_PI, NAN, atan2, ceil, cos, exp, fabs, floor, hypot, isfinite
from libc.math cimport isnan, ldexp, log, log10, pow, rint, sin, sqrt
from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset

from ..base.runtime cimport CORNER_PADDING, POLL_EVERY, Runtime, checked, halted, reserve
from ..criterion.api cimport Samples, count_peaks
from ..criterion.leaves cimport quotient
from ..criterion.moves cimport Move, move_from, turn_before
from .records cimport Structure, between, channel, half_width, interrupted, since, taper, time_of
from .sizes cimport BLOCKS, COMPARED, CONTEXT, ECHOES, FEATURES, LONGEST_LAG, MOST_RETURNS
from .sizes cimport MOST_DIGITS, ORDER, POINTS, PROBES, REACH, WINDOWS
from .vectors cimport WIDTH, Vector, add_to, all_of, gather, greater, if_less, lesser, load
from .vectors cimport size_of, squared, store

include "samples.pxi"
include "rounding.pxi"
include "roughness.pxi"
include "turns.pxi"
include "interpolation.pxi"
include "trend.pxi"
include "smoothing.pxi"
include "decay.pxi"
include "passages.pxi"
include "returns.pxi"
include "lags.pxi"
include "fold.pxi"
include "regression.pxi"
include "pasts.pxi"
include "neighbours.pxi"
include "foresight.pxi"
include "forecast.pxi"
include "levels.pxi"
include "periods.pxi"
