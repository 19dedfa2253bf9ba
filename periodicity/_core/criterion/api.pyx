from libc.math cimport INFINITY, NAN, isnan
from libc.stdint cimport int32_t, int64_t
from libc.string cimport memmove

from ..base.runtime cimport CORNER_PADDING, MOST_LANES, POLL_EVERY, ROWS_AHEAD
from ..base.runtime cimport checked, halted, release, reserve
from .fold cimport BLOCK
from .leaves cimport modulo, point_from, quotient
from .moves cimport Corners, Move, crossing, move_from, sign_of, turn_at, turn_before, turn_value
from .tracker cimport TRAIL, Mark, Tracker, observe, tracker_after, walk

include "corners.pxi"
include "moves.pxi"
include "fold.pxi"
include "lags.pxi"
