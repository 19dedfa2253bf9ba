# Present one series of any dtype and layout as contiguous doubles.


ctypedef fused Number:
    int8_t
    int16_t
    int32_t
    uint8_t
    uint16_t
    uint32_t
    float
    double
    long double


cdef enum:
    TIMES_AT_ONCE = 8  # which fill a cache line of each series
    TIMES_AHEAD = 16


# `count` values, `step` bytes apart, and where to write them.
cdef struct Run:
    const char* start
    int64_t step, count
    double* out


cdef const char* locate(const Source* source, const Strided* array, int64_t index) noexcept nogil:
    """Where a series begins. Series are numbered in C order."""
    cdef const char* at = array.data
    cdef int axis
    for axis in range(source.time_axis - 1, -1, -1):
        at += index % source.shape[axis] * array.strides[axis]
        index //= source.shape[axis]
    return at


cdef inline void load(void* value, const char* at, int size, bint swapped) noexcept nogil:
    """Copy bytewise, as the input need not be aligned."""
    cdef int byte
    if swapped:
        for byte in range(size):
            (<char*>value)[byte] = at[size - 1 - byte]
    else:
        memcpy(value, at, size)


cdef inline void widen(Number value, Run run, bint swapped) noexcept nogil:
    """`value` selects the type."""
    cdef int64_t i
    if not swapped and run.step == sizeof(Number):  # this one vectorises
        for i in range(run.count):
            load(&value, run.start + i * sizeof(Number), sizeof(Number), False)
            run.out[i] = value
    else:
        for i in range(run.count):
            load(&value, run.start + i * run.step, sizeof(Number), swapped)
            run.out[i] = value


cdef void widen_halves(Run run, bint swapped) noexcept nogil:
    cdef uint16_t bits
    cdef int exponent, mantissa
    cdef double value
    cdef int64_t i
    for i in range(run.count):
        load(&bits, run.start + i * run.step, 2, swapped)
        exponent, mantissa = bits >> 10 & 31, bits & 1023
        if exponent == 31:
            value = NAN if mantissa else INFINITY
        else:
            value = ldexp(mantissa + (1024 if exponent else 0), max(exponent, 1) - 25)
        run.out[i] = -value if bits >> 15 else value


cdef void convert(const Source* source, Run run) noexcept nogil:
    cdef int64_t i
    cdef bint swapped = source.swapped
    if source.kind == b"f":
        if source.itemsize == 8:
            widen(<double>0, run, swapped)
        elif source.itemsize == 4:
            widen(<float>0, run, swapped)
        elif source.itemsize == 2:
            widen_halves(run, swapped)
        else:
            widen(<long double>0, run, swapped)
    elif source.kind == b"b":
        for i in range(run.count):
            run.out[i] = run.start[i * run.step] != 0
    elif source.kind == b"i":
        if source.itemsize == 4:
            widen(<int32_t>0, run, swapped)
        elif source.itemsize == 2:
            widen(<int16_t>0, run, swapped)
        else:
            widen(<int8_t>0, run, swapped)
    elif source.itemsize == 4:
        widen(<uint32_t>0, run, swapped)
    elif source.itemsize == 2:
        widen(<uint16_t>0, run, swapped)
    else:
        widen(<uint8_t>0, run, swapped)


cdef inline uint64_t ordered_bits(const Source* source, const char* at) noexcept nogil:
    """A 64-bit integer, moved up by 2**63 if it is signed."""
    cdef uint64_t bits
    load(&bits, at, 8, source.swapped)
    return bits ^ <uint64_t>(source.kind == b"i") << 63


cdef inline double difference(uint64_t a, uint64_t b) noexcept nogil:
    return <double>(a - b) if a >= b else -<double>(b - a)


cdef double convert_wide(
    Runtime* runtime, const Source* source, Run run, const char* mask
) noexcept nogil:
    """Convert 64-bit integers less the first, so that a large mean does not round them away."""
    cdef int64_t i = 0
    cdef uint64_t first
    while mask != NULL and i < run.count - 1 and mask[i * source.mask.strides[source.time_axis]]:
        i += 1
    first = ordered_bits(source, run.start + i * run.step)
    for i in range(run.count):
        run.out[i] = difference(ordered_bits(source, run.start + i * run.step), first)
        if i % POLL_EVERY == 0 and halted(runtime):
            break
    return difference(first, <uint64_t>(source.kind == b"i") << 63)


cdef inline void fetch_for(int64_t series, Run row, const int64_t* ahead) noexcept nogil:
    """The rows lie far apart, so the processor does not fetch them ahead by itself.

    The requests are spread over the series, because it stalls if too many are on their way.
    """
    prefetch(row.start, ahead[2 * series])
    prefetch(row.start, ahead[2 * series + 1])


cdef inline void transpose_floats(
    Number value, Run row, int64_t step, int64_t spacing, const int64_t* ahead
) noexcept nogil:
    """The fewer instructions this takes, the more of its requests overlap."""
    cdef double[TIMES_AT_ONCE] line
    cdef int64_t series
    for series in range(row.count):
        fetch_for(series, row, ahead)
        prefetch(row.out + series * spacing, 2 * CACHE_LINE)
        widen(value, Run(row.start + series * row.step, step, TIMES_AT_ONCE, &line[0]), False)
        memcpy(row.out + series * spacing, line, sizeof(line))


cdef void fill_tile(const Source* source, Run row, int64_t spacing) noexcept nogil:
    """Transpose a few rows at a time, from the given one on. Each series gets whole lines."""
    cdef int64_t n = source.shape[source.time_axis], step = source.values.strides[source.time_axis]
    cdef int64_t reach = (row.count - 1) * row.step, time = 0, times, series, line
    cdef int64_t lines = TIMES_AT_ONCE * ((llabs(reach) + CACHE_LINE - 1) // CACHE_LINE + 1)
    cdef int64_t[TIMES_AT_ONCE * (WIDEST_TILE + 1)] ahead
    cdef const char* start = row.start
    cdef bint is_float = source.kind == b"f" and not source.swapped
    for line in range(max(lines, 2 * row.count)):
        ahead[line] = (TIMES_AHEAD + line % TIMES_AT_ONCE) * step + min(reach, 0) + min(
            line // TIMES_AT_ONCE * CACHE_LINE, llabs(reach)
        )
    while time < n:
        row.start, times = start + time * step, min(<int64_t>TIMES_AT_ONCE, n - time)
        for line in range(2 * row.count, lines):
            prefetch(row.start, ahead[line])
        if is_float and times == TIMES_AT_ONCE and source.itemsize == 8:
            transpose_floats(<double>0, row, step, spacing, ahead)
        elif is_float and times == TIMES_AT_ONCE and source.itemsize == 4:
            transpose_floats(<float>0, row, step, spacing, ahead)
        else:
            for series in range(row.count):
                fetch_for(series, row, ahead)
                convert(source, Run(
                    row.start + series * row.step, step, times, row.out + series * spacing
                ))
        time, row.out = time + times, row.out + times


cdef inline double* first_line(const Buffer* buffer) noexcept nogil:
    return <double*>(<char*>buffer.data + (0 - <uintptr_t>buffer.data) % CACHE_LINE)


cdef double* from_tile(
    Runtime* runtime, const Source* source, int64_t index, Tile* tile
) noexcept nogil:
    """Convert a series along with its neighbours, if that saves reading memory many times."""
    cdef int axis = source.time_axis - 1
    cdef int64_t n = source.shape[source.time_axis], step = source.values.strides[source.time_axis]
    # An odd number of cache lines, since a power of two would crowd the cache.
    cdef int64_t spacing = ((n + TIMES_AT_ONCE - 1) // TIMES_AT_ONCE | 1) * TIMES_AT_ONCE
    cdef Run row
    if tile.source != source or not tile.first <= index < tile.first + tile.count:
        if axis < 0 or not 0 < llabs(source.values.strides[axis]) < CACHE_LINE <= llabs(step):
            return NULL
        row.count = min(
            tile.width, tile.stop - index, source.shape[axis] - index % source.shape[axis]
        )
        if row.count < 2 or reserve(
            runtime, &tile.storage, 8 * spacing * row.count + CACHE_LINE
        ) == NULL:
            return NULL
        row.start, row.step = locate(source, &source.values, index), source.values.strides[axis]
        row.out = first_line(&tile.storage)
        fill_tile(source, row, spacing)
        tile.source, tile.first, tile.count = source, index, row.count
    return first_line(&tile.storage) + (index - tile.first) * spacing


cdef const double* read(
    Runtime* runtime, const Source* source, int64_t index, Buffer* buffer, Tile* tile,
    double* offset,
) noexcept nogil:
    """Return the samples less `offset`, with NaN where masked, or NULL when halted.

    They are the input itself, or lie in `buffer`, or in `tile` if that is not NULL.
    """
    cdef int64_t n = source.shape[source.time_axis], i
    cdef const char* start = locate(source, &source.values, index)
    cdef const char* mask = locate(source, &source.mask, index) if source.mask.data else NULL
    cdef bint wide = source.kind != b"f" and source.itemsize == 8
    cdef double* samples = NULL
    cdef Run run
    run.step = source.values.strides[source.time_axis]
    offset[0] = 0
    if (
        source.kind == b"f" and source.itemsize == 8 and run.step == 8 and not source.swapped
        and mask == NULL and <uintptr_t>start % 8 == 0
    ):
        return <const double*>start

    if tile != NULL and not wide:
        samples = from_tile(runtime, source, index, tile)
    if samples == NULL:
        samples = <double*>reserve(runtime, buffer, n * sizeof(double))
        if samples == NULL:
            return NULL
        if wide:
            run.start, run.count, run.out = start, n, samples
            offset[0] = convert_wide(runtime, source, run, mask)
        else:
            i = 0
            while i < n:
                if halted(runtime):
                    return NULL
                run.start, run.out = start + i * run.step, samples + i
                run.count = min(<int64_t>POLL_EVERY, n - i)
                convert(source, run)
                i += run.count
    if mask != NULL:
        for i in range(n):
            if mask[i * source.mask.strides[source.time_axis]]:
                samples[i] = NAN
            if i % POLL_EVERY == 0 and halted(runtime):
                break
    runtime.work += n
    return NULL if halted(runtime) else samples
