# Short walks around the samples where a failure is likeliest. They only ever reject.


cdef enum:
    PROBED_SPOTS = 7  # older ones are only screened
    SAMPLES_PER_SPOT = 32  # as many as the widest screening gets through
    STARTING_TURNS = 8  # so that these probes cost a constant, however many peaks a period has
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


cdef bint probe_start(
    const Series* series, const Leaf* leaf, int64_t extrema, Witness* witness
) noexcept nogil:
    """Probe the first period's turning points, where a fading transient shows longest."""
    cdef int64_t turn, centre
    for turn in range(1, min(extrema, <int64_t>STARTING_TURNS, series.moves - 1) + 1):
        centre = turn_at(series, turn) * leaf.unit
        if probe_ticks(series, leaf, centre - 2, centre + 2, turn, witness):
            return True
    return False
