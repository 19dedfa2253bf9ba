from libc.stdint cimport int64_t

from .runtime cimport Buffer, Kernels, Runtime
from .source cimport Angle, Source, Strided, Tile


# From the plainest to the fastest.
cdef enum Instructions:
    SCALAR, PORTABLE, AVX2


cdef const Kernels* best_kernels(Instructions most) noexcept nogil
cdef const double* read(
    Runtime* runtime, const Source* source, int64_t index, Buffer* buffer, Tile* tile,
    double* offset,
) noexcept nogil
cdef const double* read_angle(
    Runtime* runtime, const Source* source, int64_t index, bint second, Buffer* buffer, Angle* angle
) noexcept nogil
cdef const char* locate(const Source* source, const Strided* array, int64_t index) noexcept nogil
