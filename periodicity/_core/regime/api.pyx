from libc.math cimport INFINITY, M_PI, NAN, atan2, cos, exp, fabs, floor, isfinite, isnan, log
from libc.math cimport rint, sin, sqrt
from libc.stdint cimport int64_t
from libc.string cimport memcpy, memset

from ..base.api cimport read
from ..base.runtime cimport Buffer, Runtime, halted, release, reserve
from ..base.source cimport tilt
from ..criterion.leaves cimport as_double
from ..measure cimport api as measure
from ..measure.records cimport Bands, Calm, Decay, Fit, Outline, Returns, Scatter, Series, State
from ..measure.records cimport Trend, Turns, between, channel, half_width, interrupted, since
from ..measure.records cimport taper, time_of
from ..measure.sizes cimport BLOCKS, CHANNELS, COMPARED, POINTS, PROBES, WINDOWS
from ..search.api cimport measure_extents, samples_of, unpadded
from ..search.members cimport Extent, Member, Part
from ..verdict.api cimport LEAST_SAMPLES, Verdict, asked_allowance, has_period, judge
from .evidence cimport MILESTONES, Cycle, Ending, Motion

include "thresholds.pxi"
include "inquiry.pxi"
include "table.pxi"
include "rules.pxi"
include "ending.pxi"
include "state.pxi"
include "cycle.pxi"
include "motion.pxi"
include "numbers.pxi"
include "details.pxi"
include "angles.pxi"
include "point.pxi"
include "extrema.pxi"
