# How far a series is from repeating after a time that need not be a whole number of samples.
#
# These figures rest on interpolation. They choose between periods, and never establish one.


cdef enum:
    BLOCK = COMPARED
    THINNED_ROW = 8 * BLOCK  # samples
    HALF = NODES // 2
    THINNED_BLOCKS = THINNED_ROW // BLOCK
    BINS = 16  # per sampling step, from each of which the fold gives at most one node
    MOST_REPEATS = 4096  # that are searched for those nodes

# (-1)**j times NODES - 1 choose j: the highest difference that fits a stencil.
cdef double[NODES] DIFFERENCE = [1, -11, 55, -165, 330, -462, 462, -330, 165, -55, 11, -1]
cdef double RESPONSE_TO_JUMP = 252  # the largest value of that difference at a unit step
cdef double NUDGE = 1e-7  # samples, for derivatives


# One member over the selected part.
cdef struct Signal:
    Runtime* runtime
    const double* x
    int64_t n
    Workspace* space
    int64_t member, start  # in the workspace, and on its time axis
    double scale  # mismatches are multiplied by this, which makes them shares of the range
    double error  # the allowance that was asked for, as such a share


# Predicts sample t as the sum of weights[j] * x[t - lags[j]].
cdef struct Stencil:
    int64_t lags[NODES]
    double weights[NODES]
    double drift[NODES]  # the weights' derivatives by the longest shift that the stencil bridges
    bint drifts  # whether those are wanted
    double blur[NODES]  # of a fold: what the nearest node adds, which bounds the error
    int64_t first, stop  # the samples that it can predict


# The samples that are compared with their predictions.
cdef struct Row:
    int64_t first, stop
    bint thinned  # whether a few blocks spread over them will do


# Sums over a row of the error of prediction, and of its derivative by the shift.
cdef struct Mismatch:
    double count
    double squares, products, drifts


cdef void set_reach(Stencil* stencil, int64_t n) noexcept nogil:
    cdef int j
    stencil.first, stencil.stop = 0, n
    for j in range(NODES):
        stencil.first = max(stencil.first, stencil.lags[j])
        stencil.stop = min(stencil.stop, n + stencil.lags[j])


cdef void grid_weights(double fraction, double* weights) noexcept nogil:
    """Lagrange's weights at `fraction` of the way between the middle two of even nodes."""
    cdef double before = 1, after = 1, total = 0
    cdef int j
    for j in range(NODES):
        weights[j] = DIFFERENCE[j] * before
        before *= fraction + HALF - 1 - j
    for j in range(NODES - 1, -1, -1):
        weights[j] *= after
        after *= fraction + HALF - 1 - j
        total += weights[j]
    for j in range(NODES):
        weights[j] /= total


cdef void node_weights(const double* nodes, double* weights) noexcept nogil:
    """Lagrange's weights at 0 for any distinct nodes."""
    cdef double above, below
    cdef int j, k
    for j in range(NODES):
        above = below = 1
        for k in range(NODES):
            if k != j:
                above *= nodes[k]
                below *= nodes[k] - nodes[j]
        weights[j] = above / below


cdef Stencil shifted(int64_t n, double shift) noexcept nogil:
    """Predict each sample by the series `shift` earlier."""
    cdef Stencil stencil
    cdef int64_t whole = <int64_t>shift
    cdef int j
    stencil.drifts = shift != whole
    grid_weights(shift - whole, stencil.weights)
    grid_weights(shift - whole + NUDGE, stencil.drift)
    for j in range(NODES):
        # Whole shifts need no neighbours, which matters in a map's short series.
        stencil.lags[j] = whole if shift == whole else whole + j - (HALF - 1)
        stencil.drift[j] = (stencil.drift[j] - stencil.weights[j]) / NUDGE
    set_reach(&stencil, n)
    return stencil


cdef Stencil folded(int64_t n, double period, int64_t repeats, double advance) noexcept nogil:
    """Predict each sample by the fold of the `repeats` periods before it, `advance` further on.

    The fold is sampled more finely than the series, so it follows sharp features better.
    """
    cdef Stencil stencil
    cdef double[BINS] offsets
    cdef int64_t[BINS] owners
    cdef double[NODES] nodes, nudged
    cdef double shift, offset, widest = 0, last, nearest
    cdef int64_t repeat, whole
    cdef int count = 0, index, side, j = 0
    for index in range(BINS):
        owners[index] = 0
    for repeat in range(1, min(repeats, <int64_t>MOST_REPEATS) + 1):
        shift = repeat * period - advance
        offset = shift - floor(shift)
        index = <int>(offset * BINS)
        if owners[index] == 0:
            owners[index], offsets[index] = repeat, offset
    for index in range(BINS):
        if owners[index]:
            owners[count], offsets[count] = owners[index], offsets[index]
            count += 1
    for index in range(count):
        widest = max(widest, offsets[(index + 1) % count] + (index + 1) // count - offsets[index])

    # Go outwards on both sides. Nodes that crowd each other would amplify noise.
    for side in range(-1, 2, 2):
        if side < 0:
            index, whole, last = count - 1, -1, INFINITY
        else:
            index, whole, last = 0, 0, nodes[0]
        while j < (NODES if side > 0 else HALF):
            offset = offsets[index] + whole
            if fabs(offset - last) >= widest / 2:
                nodes[j] = last = offset
                nudged[j] = offset + NUDGE * owners[index] / repeats
                stencil.lags[j] = <int64_t>floor(owners[index] * period - advance) - whole
                j += 1
            index += side
            if not 0 <= index < count:
                index, whole = index - side * count, whole + side
    node_weights(nodes, stencil.weights)
    node_weights(nudged, stencil.drift)
    stencil.drifts, nearest = True, min(-nodes[0], nodes[HALF])
    for j in range(NODES):
        stencil.blur[j] = stencil.weights[j] * nodes[j] / max(nearest, NUDGE)
        stencil.drift[j] = (stencil.drift[j] - stencil.weights[j]) / NUDGE
    set_reach(&stencil, n)
    return stencil


cdef Stencil rough(int64_t n) noexcept nogil:
    """A stencil whose mismatch bounds the error of `shifted`, even at jumps, and white noise."""
    cdef Stencil stencil
    cdef int j
    stencil.drifts = False
    for j in range(NODES):
        stencil.lags[j] = j - HALF
        stencil.weights[j] = (j == HALF) + DIFFERENCE[j] / RESPONSE_TO_JUMP
    set_reach(&stencil, n)
    return stencil


cdef double noise_gain(const Stencil* stencil) noexcept nogil:
    """The mismatch that white noise of unit size has."""
    cdef double total = 1
    cdef int j
    for j in range(NODES):
        total += stencil.weights[j] * stencil.weights[j]
    return sqrt(total)


cdef void predict(
    const Signal* signal, const int64_t* lags, const double* weights, int64_t first, int count,
    double* out,
) noexcept nogil:
    """Apply weights to `count` samples, scaling first so that nothing overflows."""
    cdef const double* rows[NODES]
    cdef double[NODES] scaled
    cdef int j
    for j in range(NODES):
        checked(first - lags[j] + count - 1, signal.n)
        rows[j] = signal.x + checked(first - lags[j], signal.n)
        scaled[j] = weights[j] * signal.scale
    signal.runtime.kernels.weigh(rows, scaled, NODES, count, out)
    signal.runtime.work += count


cdef inline double sum_of(const double* block) noexcept nogil:
    cdef double total = 0
    cdef int i
    for i in range(0, <int>BLOCK, 4):
        total += (block[i] + block[i + 1]) + (block[i + 2] + block[i + 3])
    return total


cdef Mismatch compare_row(const Signal* signal, const Stencil* stencil, Row row) noexcept nogil:
    """The stencil can predict all of the row."""
    cdef Comparison sums
    cdef int64_t first = row.first, stride = BLOCK, compared = 0
    cdef int count, i
    sums.lags, sums.scale, sums.drifts = stencil.lags, signal.scale, stencil.drifts
    for i in range(NODES):
        sums.weights[i] = stencil.weights[i] * signal.scale
        if stencil.drifts:
            sums.derivatives[i] = stencil.drift[i] * signal.scale
        checked(first - stencil.lags[i], signal.n)
        checked(row.stop - 1 - stencil.lags[i], signal.n)
    sums.nodes = NODES
    if not stencil.drifts and stencil.lags[0] == stencil.lags[NODES - 1]:  # a whole shift
        sums.nodes, sums.weights[0] = 1, signal.scale
    for i in range(BLOCK):
        sums.squares[i] = sums.products[i] = sums.slopes[i] = 0
    if row.thinned:
        stride = max(stride, (row.stop - first + THINNED_BLOCKS - 1) // THINNED_BLOCKS)
    while first < row.stop and not halted(signal.runtime):
        count = min(<int64_t>BLOCK, row.stop - first)
        fetch_upcoming(signal.runtime)
        signal.runtime.kernels.compare(&sums, signal.x + first, count)
        signal.runtime.work += count * (1 + stencil.drifts)
        first, compared = first + stride, compared + count
    return Mismatch(compared, sum_of(sums.squares), sum_of(sums.products), sum_of(sums.slopes))


cdef Mismatch measure(const Signal* signal, const Stencil* stencil, Row row) noexcept nogil:
    """Over the samples of a row that the stencil can predict."""
    row.first, row.stop = max(row.first, stencil.first), min(row.stop, stencil.stop)
    row.thinned = row.thinned and row.stop - row.first > THINNED_ROW
    return recall_or_compare(signal, stencil, row) if row.first < row.stop else Mismatch(0, 0, 0, 0)


cdef double best_shift(const Mismatch* mismatch, double limit) noexcept nogil:
    """The change of the shift, up to `limit`, that fits best: one step of Gauss and Newton."""
    if not mismatch.drifts > 0:
        return 0
    return max(-limit, min(limit, -mismatch.products / mismatch.drifts))


cdef double least_rms(const Mismatch* mismatch) noexcept nogil:
    """The root mean square error at the shift that suits the row best."""
    cdef double shift = best_shift(mismatch, JITTER)
    cdef double squares = (
        mismatch.squares + shift * (2 * mismatch.products + shift * mismatch.drifts)
    )
    return sqrt(max(squares, 0.0) / max(mismatch.count, 1.0))


cdef inline double fitted(const Signal* signal, const Stencil* stencil, Row row) noexcept nogil:
    cdef Mismatch mismatch = measure(signal, stencil, row)
    return least_rms(&mismatch)


cdef inline void add(Mismatch* mismatch, double error, double drift) noexcept nogil:
    mismatch.count += 1
    mismatch.squares += error * error
    mismatch.products += error * drift
    mismatch.drifts += drift * drift


cdef void merge(Mismatch* total, const Mismatch* part) noexcept nogil:
    total.count += part.count
    total.squares += part.squares
    total.products += part.products
    total.drifts += part.drifts
