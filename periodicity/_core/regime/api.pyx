from libc.math cimport INFINITY, M_PI, NAN, atan2, ceil, cos, exp, fabs, floor, isfinite, isnan
from libc.math cimport log, rint, sin, sqrt
from libc.stdint cimport int32_t, int64_t
from libc.string cimport memset

from ..base.api cimport read
from ..base.runtime cimport CORNER_PADDING, POLL_EVERY, Buffer, Runtime
from ..base.runtime cimport checked, halted, release, reserve
from ..base.source cimport tilt
from ..criterion.leaves cimport as_double, modulo, quotient
from ..search.api cimport measure_extents, samples_of, unpadded
from ..search.members cimport Extent, Member, Part
from ..verdict.api cimport Verdict, asked_allowance, has_period, judge

include "thresholds.pxi"
include "run.pxi"
include "interpolation.pxi"
include "returns.pxi"
include "trend.pxi"
include "rest.pxi"
include "growth.pxi"
include "cycle.pxi"
include "neighbours.pxi"
include "prediction.pxi"
include "measures.pxi"
include "series.pxi"
include "angles.pxi"
include "point.pxi"
include "extrema.pxi"
