from libc.math cimport INFINITY, M_PI, NAN
from libc.math cimport cos, fabs, floor, fmod, isfinite, isnan, ldexp, sin
from libc.stdint cimport int8_t, int16_t, int32_t, int64_t
from libc.stdint cimport uint8_t, uint16_t, uint32_t, uint64_t, uintptr_t
from libc.stdlib cimport llabs
from libc.string cimport memcpy

from .runtime cimport CACHE_LINE, POLL_EVERY, halted, prefetch, reserve
from .source cimport WIDEST_TILE, nearest_turns, tilt

include "kernels.pxi"
include "source.pxi"
include "angles.pxi"
