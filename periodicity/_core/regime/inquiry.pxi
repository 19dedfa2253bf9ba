# One point of a sweep while it is being described: its samples, and the evidence so far.

cdef Reason NO_ROW = <Reason>(Reason.INVALID_SAMPLES + 1)


cdef struct Scratch:
    Buffer angle, members, copy, raw, smooth, corners, turns, returns, fold


# What has become of a member.
cdef struct Fate:
    Reason reason  # NO_ROW if it keeps moving
    Ending ending


cdef struct KnownScatter:
    int64_t first, lag
    Scatter scatter


cdef struct Inquiry:
    Runtime* runtime
    Scratch scratch
    const Options* options
    Part whole  # the samples without padding and a fixed transient
    int64_t n  # their number. Times count from the first of them
    int64_t judged  # the first sample that has to show the regime
    Verdict verdict
    Fate* fates
    int64_t lead  # the member with the most motion left
    State raw, smooth
    Turns corners  # of the leading channel of `smooth`. A map's are found only when needed
    double excused[CHANNELS]  # by each channel's allowance and rounding
    bint has_texture  # whether the evidence has it yet
    Returns returns
    int lag_count
    int64_t lags[COMPARED]  # the candidates for a cycle, ascending
    KnownScatter known[COMPARED]  # the last that were measured
    int64_t known_count
    double rotation  # of the fastest angle so far
    Evidence evidence


cdef void release_scratch(Scratch* scratch) noexcept nogil:
    cdef size_t index
    for index in range(sizeof(Scratch) // sizeof(Buffer)):
        release(<Buffer*>scratch + index)


cdef bint open_inquiry(Inquiry* inquiry, Workspace* space, const Options* options) noexcept nogil:
    """The point has a valid verdict. Returns False when halted; release the scratch even then."""
    memset(inquiry, 0, sizeof(Inquiry))
    inquiry.runtime, inquiry.options, inquiry.whole = &space.runtime, options, unpadded(space)
    inquiry.whole.start = max(inquiry.whole.start, options.transient)
    inquiry.n = inquiry.whole.stop - inquiry.whole.start
    inquiry.judged = inquiry.n // 2 if options.auto_transient else 0
    inquiry.evidence.discrete = options.discrete
    inquiry.whole.extents = space.whole
    return not halted(inquiry.runtime)


cdef Series series_of(Inquiry* inquiry, int64_t member) noexcept nogil:
    """It has no samples when halted."""
    cdef const double* x = samples_of(inquiry.whole.space, member)
    if x == NULL or halted(inquiry.runtime):
        return Series(inquiry.runtime, NULL, 0)
    return Series(inquiry.runtime, x + inquiry.whole.start, inquiry.n)


cdef double half_rounding(Inquiry* inquiry, int64_t member, int64_t start) noexcept nogil:
    """An angle shows its digits only as it was given, and its two series keep its scale."""
    if inquiry.whole.space.members[member].source.turn:
        return measure.rounding_of(since(raw_angle(inquiry, member), start)) / 2
    return measure.rounding_of(since(series_of(inquiry, member), start)) / 2


cdef State empty_state(Inquiry* inquiry, Buffer* room, int channels) noexcept nogil:
    """Its samples are undefined, and it has none when halted."""
    cdef int64_t size = channels * inquiry.n * sizeof(double)
    cdef double* x = <double*>reserve(inquiry.runtime, room, size)
    if x == NULL:
        return State(inquiry.runtime, x, 0, 0, 0, 0, 0)
    return State(inquiry.runtime, x, inquiry.n, inquiry.n, channels, 0, 0)


cdef State copy_of(
    Inquiry* inquiry, int64_t member, double half_range, int64_t start
) noexcept nogil:
    """A member's samples as a share of that range, less the last. They last until the next copy."""
    cdef State copy = empty_state(inquiry, &inquiry.scratch.copy, 1)
    cdef Series series = since(series_of(inquiry, member), start)
    copy.n, copy.delay = min(copy.n, series.n), start
    if copy.n:
        measure.put_scaled(series, half_range, inquiry.fates[member].ending.span, False, copy.x)
    return copy


cdef inline Series from_time(const State* state, int64_t time) noexcept nogil:
    """The leading channel from then on."""
    return since(channel(state, 0), time - state.delay)


cdef inline int stretches(const Inquiry* inquiry) noexcept nogil:
    return STRETCHES if inquiry.options.auto_transient else 1


cdef inline int64_t stretch_start(const Inquiry* inquiry, int stretch) noexcept nogil:
    return inquiry.n - ((inquiry.n - inquiry.judged) >> stretch)


cdef inline int64_t first_return(const Inquiry* inquiry, int stretch) noexcept nogil:
    return measure.return_from(&inquiry.returns, stretch_start(inquiry, stretch))


cdef inline double resolved_from(const Inquiry* inquiry) noexcept nogil:
    """A map has nothing between its samples."""
    return INFINITY if inquiry.options.discrete else RESOLVED
