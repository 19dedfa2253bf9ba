# Short walks around the samples where a failure is likeliest. They only ever reject.


cdef enum:
    PROBED_SPOTS = 7  # older ones are only screened
    SAMPLES_PER_SPOT = 32  # as many as the widest screening gets through
    STARTING_PERIODS = 3  # in which spikes are sought...
    STARTING_SHARE = 16  # ...but in no more than this share of the samples
    STARTING_SPIKES = 8  # so that their probes cost a constant, however many peaks a period has
    LEARNING_RADIUS = 64  # a failure that took this far to find is worth remembering


cdef inline void move_to_front(Probes* probes, int index, Spot spot) noexcept nogil:
    if index:
        memmove(probes.spots + 1, probes.spots, index * sizeof(Spot))
    probes.spots[0] = spot


cdef void remember(Probes* probes, const Series* series, int64_t sample) noexcept nogil:
    cdef int index
    for index in range(min(probes.count, <int>PROBED_SPOTS)):
        if probes.spots[index].sample == sample:
            move_to_front(probes, index, probes.spots[index])
            return
    probes.count = min(probes.count + 1, probes.room)
    move_to_front(probes, probes.count - 1, Spot(sample, turn_from(series, sample)))


cdef bint seed_probes(Probes* probes, const Series* series) noexcept nogil:
    """Begin with a slope, which shows a wrong period, and a peak, which shows a changing shape.

    Both are early, because a wrong period displaces the first and last samples most.
    """
    cdef int64_t move = min(2, series.moves)
    probes.count, probes.room = 0, PROBED_SPOTS + series.n // SAMPLES_PER_SPOT
    probes.spots = <Spot*>reserve(series.runtime, &probes.storage, probes.room * sizeof(Spot))
    if probes.spots == NULL:
        return False
    remember(probes, series, turn_at(series, move))
    remember(probes, series, midway(series, move))
    return True


cdef void learn(Probes* probes, const Series* series, const Witness* witness) noexcept nogil:
    """One of a witness's samples is often to blame, and will spoil other periods too."""
    cdef int index
    for index in range(1, witness.count - 1):
        remember(probes, series, witness.points[index].sample)


cdef bint probe_ticks(
    const Series* series, const Leaf* leaf, int64_t first, int64_t last, int64_t turn,
    Witness* witness,
) noexcept nogil:
    """Splice a piece of the fold into the series, and count. `turn` is not before its start."""
    cdef Point start = point_from(leaf, max(first, 0))
    cdef Mark trail[TRAIL]
    cdef Tracker tracker
    cdef bint refuted
    fetch_upcoming(series.runtime)
    last = min(last, (series.n - 1) * leaf.unit)
    while turn >= 0 and turn_at(series, turn) * leaf.unit >= start.tick:
        turn -= 1
    tracker = tracker_after(series, leaf, turn, trail)
    refuted = walk(&tracker, series, leaf, start, last)

    # A surplus may show only once the series goes on to its next turning points.
    turn = tracker.due
    while turn <= series.moves and turn_at(series, turn) * leaf.unit <= last:
        turn += 1
    for turn in range(turn, min(turn + 2, series.moves + 1)):
        last = turn_at(series, turn) * leaf.unit
        refuted = refuted or observe(&tracker, series, leaf, turn_value(series, turn), last, last)
    if refuted:
        extract(witness, &tracker, series, leaf)
    return refuted


cdef inline bint probe_spot(
    Probes* probes, int index, const Series* series, const Leaf* leaf, int64_t radius,
    Witness* witness,
) noexcept nogil:
    cdef Spot spot = probes.spots[index]
    cdef int64_t centre = spot.sample * leaf.unit
    if not probe_ticks(series, leaf, centre - radius, centre + radius, spot.turn, witness):
        return False
    move_to_front(probes, index, spot)
    return True


cdef inline int64_t clash(
    Spot spot, const Series* series, const Leaf* leaf, int side, int64_t* budget
) noexcept nogil:
    """How many ticks after or before a spot the fold runs against its move; 0 if it does not."""
    cdef Point point = own_point(leaf, spot.sample)
    cdef int64_t centre = point.tick
    cdef double value = value_at(series, spot.sample), sign = side * sign_of(series, spot.turn)
    cdef double retreat = 0
    # Once the fold has gone well ahead, it is unlikely to come back.
    while retreat >= -series.sigma / 4 and budget[0] > 0:
        budget[0] -= 1
        if side > 0:
            step_forward(leaf, &point)
        else:
            step_back(leaf, &point)
        if side * (point.tick - centre) > leaf.unit:
            break
        retreat = sign * (value - value_at(series, point.sample))
        if retreat > series.sigma:
            return side * (point.tick - centre)
    return 0


cdef bint screen(
    Probes* probes, const Series* series, const Leaf* leaf, int64_t budget, Witness* witness
) noexcept nogil:
    """Try many spots briefly. With noise just over the allowance, they are its outliers."""
    cdef int index = PROBED_SPOTS
    cdef int64_t distance
    cdef Spot spot
    series.runtime.work += budget
    while index < probes.count and budget > 0:
        spot = probes.spots[index]
        distance = clash(spot, series, leaf, -1, &budget)
        if distance == 0 and spot.sample < turn_at(series, spot.turn):
            distance = clash(spot, series, leaf, 1, &budget)
        if distance and probe_spot(probes, index, series, leaf, distance + 2, witness):
            return True
        budget -= 2 * distance
        index += 1
    series.runtime.work -= budget
    return False


cdef bint probe(
    Probes* probes, const Series* series, const Leaf* leaf, int64_t radius, Witness* witness
) noexcept nogil:
    """Look for a witness within `radius` ticks of the latest spot, and closer to older ones."""
    cdef int index
    cdef int64_t budget = 8 * radius
    for index in range(min(probes.count, <int>PROBED_SPOTS)):
        if index > 0 and (index & (index + 1)) == 0:  # groups of 1, 2 and 4 spots
            radius //= GROWTH
        if radius < FIRST_RADIUS or halted(series.runtime):
            break
        if probe_spot(probes, index, series, leaf, radius, witness):
            if radius >= LEARNING_RADIUS:
                learn(probes, series, witness)
            return True
    return screen(probes, series, leaf, budget, witness)


cdef int64_t next_spike(
    const Series* series, const Leaf* leaf, int64_t sample, int64_t stop
) noexcept nogil:
    """The first sample that is far above both its neighbours in the fold, or far below; or `stop`.

    The distances to those neighbours change at only four samples (Theorem 2).
    """
    cdef int64_t[4] changes = [leaf.p, leaf.r, leaf.n - leaf.p, leaf.n - leaf.r]
    cdef const double* x = series.x
    cdef double sigma = series.sigma, over_next, over_last
    cdef Point after, before
    cdef int64_t end, i
    while sample < stop and not halted(series.runtime):
        after = before = own_point(leaf, sample)
        step_forward(leaf, &after)
        step_back(leaf, &before)
        end = min(stop, sample + POLL_EVERY)
        for i in range(4):
            end = changes[i] if sample < changes[i] < end else end
        for i in range(end - sample):
            over_next = x[sample + i] - x[checked(after.sample + i, leaf.n)]
            over_last = x[sample + i] - x[checked(before.sample + i, leaf.n)]
            if max(min(over_next, over_last), -max(over_next, over_last)) > sigma:
                return sample + i
        sample = end
    return stop


cdef bint probe_start(const Series* series, const Leaf* leaf, Witness* witness) noexcept nogil:
    """Probe where the first samples stick out of the fold, as those of a fading transient do."""
    cdef int64_t stop = min(
        quotient(STARTING_PERIODS * leaf.period, leaf.unit), leaf.n // STARTING_SHARE
    )
    cdef int64_t sample = -1, centre
    cdef bint refuted = False
    for _ in range(STARTING_SPIKES):
        sample = next_spike(series, leaf, sample + 1, stop)
        centre = sample * leaf.unit
        refuted = sample < stop and probe_ticks(
            series, leaf, centre - FIRST_RADIUS, centre + FIRST_RADIUS, turn_from(series, sample),
            witness,
        )
        if refuted or sample == stop:
            break
    series.runtime.work += sample
    return refuted
