from libc.float cimport DBL_EPSILON
from libc.math cimport INFINITY, NAN, fabs, frexp, isnan, ldexp
from libc.stdint cimport int64_t, uint64_t
from libc.stdlib cimport llabs
from libc.string cimport memcpy, memmove, memset

from ..base.api cimport locate, read, read_angle
from ..base.runtime cimport POLL_EVERY, TRIPLE_PADDING, Buffer
from ..base.runtime cimport checked, fetch_upcoming, halted, lowest_bit, release, reserve
from ..base.runtime cimport triples_at
from ..base.source cimport Angle
from ..criterion.api cimport complies, count_peaks, find_turns, midway, next_lag, phase_agrees
from ..criterion.api cimport keeps_turns, release_fold, repeating_from, turn_from, unequal_phase
from ..criterion.fold cimport BLOCK, Fold
from ..criterion.leaves cimport Leaf, Point, as_double, fraction, greatest, leaf_beside, least, less
from ..criterion.leaves cimport lower_end, own_point, point_from, reduced, step_back, step_forward
from ..criterion.leaves cimport quotient, upper_end
from ..criterion.moves cimport Series, beyond, crossing, sign_of, turn_at, turn_value, value_at
from ..criterion.tracker cimport TRAIL, Mark, Tracker, marked_point, observe, tracker_after, walk
from .members cimport RESIDENTS, FoundRun, Member, length_of, varies
from .probes cimport FIRST_RADIUS, GROWTH, Probes, Spot, last_radius
from .timing cimport SLOPES, SUSPECTS, Range, Record, Slope, Timing
from .triples cimport Triples
from .witness cimport Witness

include "witness.pxi"
include "triples.pxi"
include "probes.pxi"
include "heights.pxi"
include "timing.pxi"
include "blame.pxi"
include "horizon.pxi"
include "extent.pxi"
include "members.pxi"
include "sweep.pxi"
include "periods.pxi"
include "discrete.pxi"
