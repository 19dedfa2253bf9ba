from libc.float cimport DBL_EPSILON
from libc.math cimport INFINITY, NAN, cbrt, ceil, fabs, floor, frexp, isnan, ldexp, round, sqrt
from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcmp, memcpy, memset

from ..base.api cimport PORTABLE, best_kernels
from ..base.runtime cimport COMPARED, NODES, Buffer, Comparison, Runtime
from ..base.runtime cimport checked, fetch_upcoming, halted, reserve
from ..base.source cimport Source
from ..criterion.api cimport Samples, count_peaks
from ..criterion.leaves cimport as_double, fraction, greatest, least, less, modulo
from ..criterion.moves cimport turn_value
from ..search.api cimport close_workspace, move_to, open_workspace
from ..search.api cimport complies_with, first_interval, given_sigma, least_lag, measure_extents
from ..search.api cimport measure_longer, period_of, repeating_since, repeats_after, samples_in
from ..search.api cimport samples_of, scanned_slot, unpadded, widen_extent
from ..search.members cimport Extent, Member, Slot, half_range, length_of, varies

include "thresholds.pxi"
include "mismatch.pxi"
include "known.pxi"
include "candidate.pxi"
include "survey.pxi"
include "texture.pxi"
include "fading.pxi"
include "splits.pxi"
include "drift.pxi"
include "multiples.pxi"
include "doublings.pxi"
include "allowance.pxi"
include "rest.pxi"
include "onset.pxi"
include "short.pxi"
include "status.pxi"
include "rules.pxi"
