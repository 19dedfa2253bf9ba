"""Short walks around the samples where a failure is likeliest. They only ever reject."""

from libc.stdint cimport int64_t

from .leaves cimport Point, point_from
from .runtime cimport halted
from .series cimport sign_of, turn_at, turn_from, turn_value, value_at
from .tracker cimport TRAIL, Mark, Tracker, observe, tracker_after, walk
from .witness cimport extract


cdef enum:
    LEARNING_RADIUS = 64  # a failure that took this far to find is worth remembering


cdef inline void move_to_front(Probes* probes, int index, Spot spot) noexcept nogil:
    while index > 0:
        probes.spots[index] = probes.spots[index - 1]
        index -= 1
    probes.spots[0] = spot


cdef void remember(Probes* probes, const Series* series, int64_t sample) noexcept nogil:
    cdef Spot spot
    cdef int index = 0
    spot.sample, spot.turn = sample, turn_from(series, sample)
    while index < probes.count and probes.spots[index].sample != sample:
        index += 1
    if index == SPOTS:
        index -= 1
    probes.count = max(probes.count, index + 1)
    move_to_front(probes, index, spot)


cdef void seed_probes(Probes* probes, const Series* series) noexcept nogil:
    """Begin with a slope, which shows a wrong period, and a peak, which shows a changing shape."""
    cdef int64_t move = (series.moves + 1) // 2, middle
    cdef int64_t early = turn_at(series, move - 1), late = turn_at(series, move)
    cdef double level = value_at(series, early) / 2 + value_at(series, late) / 2
    probes.count = 0
    remember(probes, series, late)
    while late - early > 1:
        middle = (early + late) // 2
        if sign_of(series, move) * (value_at(series, middle) - level) > 0:
            late = middle
        else:
            early = middle
    remember(probes, series, early)


cdef void learn(Probes* probes, const Series* series, const Witness* witness) noexcept nogil:
    """One of a witness's samples is often to blame, and will spoil other periods too."""
    cdef int index
    for index in range(1, witness.count - 1):
        remember(probes, series, witness.points[index].sample)


cdef bint probe_spot(
    Spot spot, const Series* series, const Leaf* leaf, int64_t radius, Witness* witness
) noexcept nogil:
    """Splice the fold within `radius` ticks of a sample into the series, and count its moves."""
    cdef int64_t centre = spot.sample * leaf.unit, turn = spot.turn
    cdef int64_t last = min(centre + radius, (series.n - 1) * leaf.unit)
    cdef Point first = point_from(leaf, max(centre - radius, 0))
    cdef Mark trail[TRAIL]
    cdef Tracker tracker
    cdef bint refuted
    while turn >= 0 and turn_at(series, turn) * leaf.unit >= first.tick:
        turn -= 1
    tracker = tracker_after(series, leaf, turn, trail)
    refuted = walk(&tracker, series, leaf, first, last)

    # A surplus may show only once the series goes on to its next turning points.
    turn = tracker.due
    while turn <= series.moves and turn_at(series, turn) * leaf.unit <= last:
        turn += 1
    for turn in range(turn, min(turn + 2, series.moves + 1)):
        refuted = refuted or observe(
            &tracker, series, leaf, turn_value(series, turn), turn_at(series, turn) * leaf.unit
        )
    if refuted:
        extract(witness, &tracker, series, leaf)
    return refuted


cdef bint probe(
    Probes* probes, const Series* series, const Leaf* leaf, int64_t radius, Witness* witness
) noexcept nogil:
    """Look for a witness within `radius` ticks of the latest spot, and closer to older ones."""
    cdef int index
    for index in range(probes.count):
        if index > 0 and (index & (index + 1)) == 0:  # groups of 1, 2, 4, ... spots
            radius //= GROWTH
        if radius < FIRST_RADIUS or halted(series.runtime):
            break
        if probe_spot(probes.spots[index], series, leaf, radius, witness):
            move_to_front(probes, index, probes.spots[index])
            if radius >= LEARNING_RADIUS:
                learn(probes, series, witness)
            return True
    return False
