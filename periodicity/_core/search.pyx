"""Sweep the Stern-Brocot leaves from the left for the first with which every member complies.

Timing proposes ranges, probes reject most of their leaves, and a full check decides the rest.
Every rejection comes with a witness, which tells how many leaves to skip.
"""

from libc.stdint cimport int64_t

from .blame cimport blame
from .extent cimport end_of_run
from .fold cimport complies
from .leaves cimport greatest, leaf_beside, least, less, lower_end, reduced, upper_end
from .probes cimport FIRST_RADIUS, GROWTH, last_radius, probe
from .runtime cimport halted
from .state cimport RESIDENTS, Slot, promote, scanned_slot, varies
from .timing cimport Range, admit, reset_timing, suspect
from .witness cimport Witness, reach


cdef bint keep_residents(State* state) noexcept nogil:
    """Bring the residents up to date with the part and the allowances, and have at least one."""
    cdef int64_t member = 0
    cdef int resident
    cdef Slot* slot
    for resident in range(state.residents):
        if not varies(&state.members[state.slots[resident].member]):
            state.residents = resident
            break
        slot = scanned_slot(state, state.slots[resident].member)
        if slot == NULL:
            return False
        reset_timing(&slot.timing, &slot.series)
    if state.residents == 0:
        while member < state.count and not varies(&state.members[member]):
            member += 1
        slot = scanned_slot(state, member) if member < state.count else NULL
        if slot == NULL:
            return False
        reset_timing(&slot.timing, &slot.series)
        promote(state, slot)
    return True


cdef bint admit_all(State* state, Range* wanted, Fraction* limit) noexcept nogil:
    """Advance `wanted` to where the timing of all residents agrees, as it does up to `limit`."""
    cdef int resident = 0, agreeing = 0
    cdef Slot* slot
    while agreeing < state.residents:
        slot = state.slots[resident]
        if not (less(wanted.lower, wanted.upper) and admit(&slot.timing, &slot.series, wanted[0])):
            return False
        if agreeing == 0 or less(wanted.lower, slot.timing.admitted.lower):
            agreeing, limit[0] = 0, wanted.upper
            wanted.lower = greatest(wanted.lower, slot.timing.admitted.lower)
        limit[0] = least(limit[0], slot.timing.admitted.upper)
        agreeing += 1
        resident = resident + 1 if resident + 1 < state.residents else 0
    return True


cdef int64_t probe_all(State* state, const Leaf* leaf, Witness* witness) noexcept nogil:
    """Return the radius at which a resident fails, and put that one first; or return 0."""
    cdef int64_t radius = FIRST_RADIUS
    cdef int resident
    cdef Slot* slot
    while radius <= last_radius(leaf.n):
        for resident in range(state.residents):
            slot = state.slots[resident]
            if probe(&slot.probes, &slot.series, leaf, radius, witness):
                promote(state, slot)
                return radius
        radius *= GROWTH
    return 0


cdef bint check_all(State* state, const Leaf* leaf, int64_t* peaks, int64_t* last) noexcept nogil:
    """Whether every member complies. `last` is the one whose findings are in the state's fold."""
    cdef int64_t first = state.slots[0].member if state.residents else 0, step, member
    cdef Slot* slot
    peaks[0] = 0
    for step in range(state.count):
        member = (first + step) % state.count
        if varies(&state.members[member]):
            slot, last[0] = scanned_slot(state, member), member
            if slot == NULL or not complies(&state.fold, &slot.series, leaf):
                return False
            peaks[0] = max(peaks[0], state.fold.extrema // 2)
    return True


cdef bint all_comply(State* state, const Leaf* leaf) noexcept nogil:
    """Whether every member complies, over the selected part, with the periods of a leaf."""
    cdef int64_t peaks, last
    return check_all(state, leaf, &peaks, &last)


cdef Fraction skip_failure(
    State* state, int64_t member, const Leaf* leaf, Fraction limit
) noexcept nogil:
    """Learn from a member's failed full check, put it first, and return how far it fails."""
    cdef Slot* slot = scanned_slot(state, member)
    cdef Witness witness
    limit = blame(&state.fold, &slot.probes, &slot.series, leaf, 1, limit, &witness)
    if slot == state.slots[RESIDENTS]:
        reset_timing(&slot.timing, &slot.series)
    else:
        suspect(&slot.timing, &slot.series, leaf, &witness)
    promote(state, slot)
    return limit


cdef Fraction end_of_joint_run(
    State* state, const Leaf* leaf, int64_t checked, Fraction limit
) noexcept nogil:
    cdef int64_t step, member
    cdef Slot* slot
    for step in range(state.count):
        member = (checked + step) % state.count
        if less(upper_end(leaf), limit) and varies(&state.members[member]):
            slot = scanned_slot(state, member)
            if slot == NULL:
                break
            limit = end_of_run(&state.fold, &slot.probes, &slot.series, leaf[0], step == 0, limit)
    return limit


cdef bint first_interval(
    State* state, Fraction lower, Fraction upper, Interval* interval
) noexcept nogil:
    """Find the first maximal interval in (lower, upper] for the selected part and the allowances.

    The bounds are reduced, have numerators below 2**31, and lie in [2, samples - 1]. Members that
    do not vary are left out; if none does, there is no interval.
    """
    cdef Range wanted
    cdef Fraction limit
    cdef Leaf leaf
    cdef Witness witness
    cdef int64_t radius, member, steps = 0
    wanted.lower, wanted.upper = lower, upper
    if not keep_residents(state):
        return False
    while admit_all(state, &wanted, &limit):
        leaf = leaf_beside(wanted.lower, 1, state.stop - state.start)
        radius = probe_all(state, &leaf, &witness)
        if radius:
            # Now and then look harder for a good witness, in proportion to the steps so far.
            steps += 1
            if steps & (steps - 1) == 0:
                radius += steps
            wanted.lower = reach(&witness, &state.slots[0].series, &leaf, 1, limit, radius)
        elif check_all(state, &leaf, &interval.peaks, &member):
            interval.lower = greatest(lower, lower_end(&leaf))
            interval.upper = reduced(end_of_joint_run(state, &leaf, member, upper))
            return not halted(&state.runtime)
        elif halted(&state.runtime):
            break
        else:
            wanted.lower = skip_failure(state, member, &leaf, limit)
        if not less(wanted.lower, limit):
            steps = 0
    return False
