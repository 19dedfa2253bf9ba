# Scan the samples once, for all the allowances and onsets that a verdict tries.


cdef bint find_corners(
    Runtime* runtime, Corners* corners, const double* end, int64_t n
) noexcept nogil:
    """Extend the corners to the `n` samples before `end`. The last sample counts as one."""
    cdef int64_t room = n + CORNER_PADDING, first = 1 - n, count = 0, stop
    cdef int32_t* known
    if corners.end == end and corners.n >= n:
        return True
    if corners.end != end or corners.storage.size < room * <int64_t>sizeof(int32_t):
        corners.samples = <int32_t*>reserve(runtime, &corners.storage, room * sizeof(int32_t))
        if corners.samples == NULL:
            corners.end = NULL
            return False
        corners.n, corners.count, corners.samples[0] = 1, 1, -1
    # Those that are known wait at the back, while the earlier ones fill the front.
    known = corners.samples + room - corners.count
    memmove(known, corners.samples, corners.count * sizeof(int32_t))
    corners.end, stop = NULL, min(1 - corners.n, -1)
    while first < stop:
        if halted(runtime):
            return False
        count += runtime.kernels.corners(
            end, first, min(first + POLL_EVERY, stop), corners.samples + count
        )
        first += POLL_EVERY
    memmove(corners.samples + count, known, corners.count * sizeof(int32_t))
    corners.end, corners.n, corners.count = end, n, count + corners.count
    return True
