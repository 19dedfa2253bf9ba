from libc.math cimport INFINITY, M_PI, NAN, atan2, cos, exp, fabs, floor, fmin, isfinite, isnan
from libc.math cimport fmax, hypot, log, rint, sin, sqrt
from libc.stdint cimport int32_t, int64_t
from libc.string cimport memcpy, memset

from ..base.api cimport read
from ..base.runtime cimport Buffer, Runtime, halted, release, reserve
from ..base.source cimport tilt, within_turn
from ..criterion.leaves cimport as_double
from ..criterion.moves cimport Corners
from ..measure cimport api as measure
from ..measure.records cimport Bands, Calm, Closeness, Decay, Fit, Forecast, Outline, Returns
from ..measure.records cimport Scatter, Series, Spread, State, Trend, Turns
from ..measure.records cimport between, channel, half_width, interrupted, since, taper, time_of
from ..measure.sizes cimport BLOCKS, CHANNELS, COMPARED, POINTS, PROBES, STRETCHES, WINDOWS
from ..search.api cimport known_corners, samples_of, unpadded
from ..search.members cimport Extent, Member, Part
from ..verdict.api cimport LEAST_SAMPLES, Verdict, asked_allowance, has_period, judge
from .evidence cimport Cycle, Ending, Motion

include "thresholds.pxi"
include "inquiry.pxi"
include "table.pxi"
include "rules.pxi"
include "ending.pxi"
include "state.pxi"
include "cycle.pxi"
include "motion.pxi"
include "ripple.pxi"
include "numbers.pxi"
include "details.pxi"
include "angles.pxi"
include "point.pxi"
include "extrema.pxi"
