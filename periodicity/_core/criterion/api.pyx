from libc.math cimport INFINITY, NAN, isnan
from libc.stdint cimport int32_t, int64_t, uint64_t
from libc.stdlib cimport llabs
from libc.string cimport memmove, memset

from ..base.runtime cimport CORNER_PADDING, MOST_LANES, POLL_EVERY, ROWS_AHEAD
from ..base.runtime cimport checked, halted, lowest_bit, release, reserve
from .fold cimport BLOCK, FoldCorners
from .leaves cimport Point, modulo, own_point, point_from, quotient, step_back, step_forward
from .moves cimport Corners, Move, crossing, move_from, sign_of, turn_at, turn_before, turn_value
from .moves cimport value_at
from .tracker cimport TRAIL, Mark, Tracker, observe, tracker_after, walk

include "corners.pxi"
include "moves.pxi"
include "fold_corners.pxi"
include "blocks.pxi"
include "fold.pxi"
include "lags.pxi"
