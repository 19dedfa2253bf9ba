"""What every routine of one thread shares: kernels, a count of work, memory, the stop flag."""

from cpython.mem cimport PyMem_RawFree, PyMem_RawMalloc
from libc.stdint cimport int32_t, int64_t, uint64_t


cdef extern from "platform.h" nogil:
    void prefetch(const void* base, int64_t bytes)
    void prefer_huge_pages(void* data, int64_t size)
    int lowest_bit(uint64_t bits)
    int read_flag(const int* flag)
    void raise_flag(int* flag)
    int64_t checked(int64_t index, int64_t size)


cdef extern from "kernels.h" nogil:
    enum:
        MOST_LANES
        ROWS_AHEAD
        NODES
        COMPARED
        CORNER_PADDING
        TRIPLE_PADDING

    ctypedef struct Comparison:
        const int64_t* lags
        int nodes
        double weights[NODES]
        double scale
        bint drifts
        double derivatives[NODES]
        double squares[COMPARED]
        double products[COMPARED]
        double slopes[COMPARED]

    ctypedef struct Kernels:
        bint (*span)(const double*, int64_t, double*, double*) noexcept nogil
        int64_t (*corners)(const double*, int64_t, int64_t, int32_t*) noexcept nogil
        void (*rises)(const double*, const double*, int64_t, uint64_t*) noexcept nogil
        void (*reduce)(
            const double**, int, int64_t, bint, double, double*, double*
        ) noexcept nogil
        void (*weigh)(const double**, const double*, int, int, double*) noexcept nogil
        void (*compare)(Comparison*, const double*, int) noexcept nogil
        int64_t (*triples)(
            const uint64_t*, const uint64_t*, int64_t, int64_t, int64_t, uint64_t*
        ) noexcept nogil

    uint64_t triples_at(const uint64_t* outer, const uint64_t* inner, int64_t lag, int64_t word)


cdef enum:
    POLL_EVERY = 1 << 16  # samples between two looks at the stop flag
    CACHE_LINE = 64
    FETCHED_LINES = 8  # at a time: fewer than a core can have on their way


cdef struct Runtime:
    const Kernels* kernels
    int64_t work  # samples and turning points visited, for the tests of linear growth
    const int* stop
    bint out_of_memory
    const char* upcoming  # what is yet to be fetched of the next point's samples
    int64_t upcoming_bytes


cdef struct Buffer:
    void* data
    int64_t size


cdef inline bint halted(const Runtime* runtime) noexcept nogil:
    """Once this holds, routines return early and their results are discarded."""
    return runtime.out_of_memory or read_flag(runtime.stop)


cdef inline void fetch_upcoming(Runtime* runtime) noexcept nogil:
    """Steps that only compute call this, so that main memory meanwhile serves the next point."""
    cdef int line
    if runtime.upcoming_bytes >= FETCHED_LINES * CACHE_LINE:
        for line in range(FETCHED_LINES):
            prefetch(runtime.upcoming, line * CACHE_LINE)
        runtime.upcoming += FETCHED_LINES * CACHE_LINE
        runtime.upcoming_bytes -= FETCHED_LINES * CACHE_LINE


cdef inline void release(Buffer* buffer) noexcept nogil:
    PyMem_RawFree(buffer.data)
    buffer.data = NULL
    buffer.size = 0


cdef inline void* reserve(Runtime* runtime, Buffer* buffer, int64_t size) noexcept nogil:
    """Return at least `size` bytes of undefined content, or halt and return NULL."""
    if size > buffer.size or buffer.data == NULL:
        release(buffer)
        buffer.data = PyMem_RawMalloc(size)
        if buffer.data == NULL:
            runtime.out_of_memory = True
        else:
            buffer.size = size
            prefer_huge_pages(buffer.data, size)
    return buffer.data
