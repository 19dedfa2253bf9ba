"""Count the moves of the repeated fold, and notice when it has two more than the series.

The count starts in a "move 0", opposite to the series' first. That makes the end corrections
implicit: the series complies exactly when the fold never gets two moves ahead of the next turning
point, or of the last one.
"""

from libc.math cimport INFINITY
from libc.stdint cimport int64_t

from .leaves cimport Leaf, Point, point_from, step_forward
from .moves cimport Series, sign_of, turn_at, turn_value, value_at


cdef enum:
    TRAIL = 8  # turning points that a tracker remembers by default; a power of two


# A turning point of the fold: the first point from `tick` on that has this value.
cdef struct Mark:
    int64_t tick
    double value


cdef struct Tracker:
    int64_t move
    double sign
    double furthest  # of the current move, times its sign
    int64_t tick  # where that was
    int64_t due  # the series' next turning point
    int64_t oldest  # the move that the count began in
    Mark* trail  # the end of move i is at i & mask
    int64_t mask


cdef inline Tracker tracker_after(
    const Series* series, const Leaf* leaf, int64_t turn, Mark* trail
) noexcept nogil:
    """A tracker that has followed the series up to a turning point, or -1 for none."""
    cdef Tracker tracker
    tracker.move = tracker.oldest = tracker.due = max(turn, 0)
    tracker.sign = sign_of(series, tracker.move)
    tracker.furthest, tracker.tick = -INFINITY, 0
    if turn >= 0:
        tracker.furthest = tracker.sign * turn_value(series, turn)
        tracker.tick = turn_at(series, turn) * leaf.unit
    tracker.trail, tracker.mask = trail, TRAIL - 1
    return tracker


cdef inline bint observe(
    Tracker* tracker, const Series* series, const Leaf* leaf, double value, int64_t tick,
    int64_t latest,
) noexcept nogil:
    """Take in a point between two ticks. Returns whether it proves that the series fails."""
    cdef Mark* mark
    value *= tracker.sign
    if not tracker.furthest - value > series.sigma:
        tracker.tick += (tick - tracker.tick) & -<int64_t>(value > tracker.furthest)
        tracker.furthest = max(tracker.furthest, value)
        return False
    mark = &tracker.trail[tracker.move & tracker.mask]
    mark.tick, mark.value = tracker.tick, tracker.sign * tracker.furthest
    tracker.move += 1
    tracker.sign, tracker.furthest, tracker.tick = -tracker.sign, -value, tick
    while tracker.due < series.moves and turn_at(series, tracker.due) * leaf.unit < latest:
        tracker.due += 1
    return tracker.move >= tracker.due + 2


cdef inline bint walk(
    Tracker* tracker, const Series* series, const Leaf* leaf, Point point, int64_t last
) noexcept nogil:
    """Observe every point from `point` up to the tick `last`, until one is a proof."""
    # Local copies stay in registers, because no store to the trail can reach them.
    cdef Tracker local = tracker[0]
    cdef Leaf steps = leaf[0]
    cdef Series own = series[0]
    cdef int64_t first = point.tick
    cdef bint refuted = False
    while point.tick <= last and not refuted:
        refuted = observe(
            &local, &own, &steps, value_at(&own, point.sample), point.tick, point.tick
        )
        step_forward(&steps, &point)
    tracker[0] = local
    series.runtime.work += point.tick - first
    return refuted


cdef inline Point marked_point(const Series* series, const Leaf* leaf, Mark mark) noexcept nogil:
    cdef Point point = point_from(leaf, mark.tick)
    while value_at(series, point.sample) != mark.value:
        step_forward(leaf, &point)
    return point
