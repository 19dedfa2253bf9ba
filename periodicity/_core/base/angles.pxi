# Present an angle as two continuous series, whether it comes wrapped or not.
#
# An angle that only swings is one series, cut where it does not go, and the second is zero. One
# that rotates is a point on a circle. That circle's circumference is the full turn, so an error of
# the angle moves neither coordinate by more.


cdef double middle_of_swing(
    Runtime* runtime, const double* x, int64_t start, int64_t stop, double turn
) noexcept nogil:
    """The middle of the arc that the second half covers, or NaN if that is the whole circle.

    A gap that one step could cross does not count, because a cut in it may lie on the orbit.
    """
    cdef double last, low, high, angle, step = 0
    cdef int64_t i
    while start < stop and not isfinite(x[start]):
        start += 1
    while start < stop and not isfinite(x[stop - 1]):
        stop -= 1
    if start >= stop:
        return 0
    last = low = high = x[stop - 1]
    for i in range(stop - 2, (start + stop) // 2 - 1, -1):
        if isfinite(x[i]):
            angle = x[i] - nearest_turns(x[i] - last, turn)
            step = max(step, fabs(angle - last))
            last, low, high = angle, min(low, angle), max(high, angle)
        if high - low + step >= turn or (i % POLL_EVERY == 0 and halted(runtime)):
            return NAN
    return low / 2 + high / 2


cdef const double* read_angle(
    Runtime* runtime, const Source* source, int64_t index, bint second, Buffer* buffer, Angle* angle
) noexcept nogil:
    """Return the first or the second series of an angle, in `buffer`; NULL when halted."""
    cdef int64_t n = source.shape[source.time_axis], i
    cdef double turn = source.turn, radius = turn / (2 * M_PI), offset, middle, value
    cdef const double* x = read(runtime, source, index, buffer, NULL, &offset)
    cdef double* out = <double*>reserve(runtime, buffer, n * sizeof(double))
    if x == NULL or out == NULL:
        return NULL
    middle = middle_of_swing(runtime, x, source.transient, n, turn)
    angle[0] = Angle(isnan(middle), turn)
    offset = fmod(offset, turn)
    for i in range(n):
        if i % POLL_EVERY == 0 and halted(runtime):
            return NULL
        value = x[i]
        if not isfinite(value):
            out[i] = value
            continue
        if i >= source.transient:
            angle.magnitude = max(angle.magnitude, fabs(value))
        if angle.rotates:
            value += offset
            value = (value - turn * floor(value / turn)) / radius + tilt()
            out[i] = radius * (cos(value) if second else sin(value))
        else:
            out[i] = 0 if second else value - nearest_turns(value - middle, turn) + offset
    runtime.work += n
    return out
