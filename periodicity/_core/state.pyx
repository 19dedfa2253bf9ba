"""The members of one verdict, read on demand so that memory stays at a few series."""

from libc.math cimport INFINITY, fabs, frexp, isnan, ldexp
from libc.stdint cimport int64_t
from libc.string cimport memcpy

from .fold cimport release_fold
from .probes cimport seed_probes
from .runtime cimport POLL_EVERY, halted, release, reserve
from .series cimport find_turns
from .source cimport locate, read

# The default allowance.
cdef double SHARE_OF_RANGE = 1e-9
cdef double ROUNDING_UNITS = 8


cdef bint open_state(State* state, const Source* sources, int64_t count) noexcept nogil:
    """Set up a state that is all zeros but for its runtime."""
    cdef int64_t source, rank
    cdef Member* member
    for rank in range(RESIDENTS + 1):
        state.slots[rank] = &state.slot_storage[rank]
    state.length = sources.shape[sources.time_axis]
    for source in range(count):
        state.count += sources[source].members
    member = <Member*>reserve(&state.runtime, &state.member_storage, state.count * sizeof(Member))
    if member == NULL:
        return False
    state.members = member
    for source in range(count):
        for rank in range(sources[source].members):
            member.source, member.rank = &sources[source], rank
            member += 1
    return True


cdef void close_state(State* state) noexcept nogil:
    cdef int slot
    for slot in range(RESIDENTS + 1):
        release(&state.slot_storage[slot].storage)
        release(&state.slot_storage[slot].series.storage)
        release(&state.slot_storage[slot].probes.storage)
    release(&state.tile.storage)
    release(&state.member_storage)
    release_fold(&state.fold)


cdef void move_to(State* state, int64_t index) noexcept nogil:
    """Turn to another point of the sweep."""
    state.index = index
    state.residents = 0
    state.slots[RESIDENTS].member = -1


cdef inline int64_t index_in_source(const State* state, const Member* member) noexcept nogil:
    return state.index * member.source.members + member.rank


cdef Slot* loaded_slot(State* state, int64_t member) noexcept nogil:
    cdef Member* wanted = &state.members[member]
    cdef Slot* slot = state.slots[RESIDENTS]
    cdef int resident
    for resident in range(state.residents):
        if state.slots[resident].member == member:
            return state.slots[resident]
    if state.count == 1:
        slot, state.residents = state.slots[0], 1
    elif slot.member == member:
        return slot
    slot.member, slot.scanned = member, False
    # The next member's tile would overwrite this one's, so only lone series use one.
    slot.samples = read(
        &state.runtime, wanted.source, index_in_source(state, wanted), &slot.storage,
        &state.tile if state.count == 1 else NULL, &wanted.offset,
    )
    return slot


cdef const double* samples_of(State* state, int64_t member) noexcept nogil:
    """A member over the whole time axis, valid until another is asked for; NULL when halted."""
    return loaded_slot(state, member).samples


cdef Slot* scanned_slot(State* state, int64_t member) noexcept nogil:
    """A member that varies, with its moves over the selected part; NULL when halted."""
    cdef Slot* slot = loaded_slot(state, member)
    cdef Series* series = &slot.series
    cdef double sigma = state.members[member].allowance
    if slot.samples == NULL:
        return NULL
    if not (
        slot.scanned and series.x == slot.samples + state.start
        and series.n == state.stop - state.start and series.sigma == sigma
    ):
        series.runtime, series.sigma = &state.runtime, sigma
        series.x, series.n = slot.samples + state.start, state.stop - state.start
        slot.scanned = find_turns(series) and seed_probes(&slot.probes, series)
        if not slot.scanned:
            return NULL
    return slot


cdef void promote(State* state, Slot* slot) noexcept nogil:
    """Make a slot the first resident, evicting the last if there is no room."""
    cdef int index = 0
    while state.slots[index] != slot:
        index += 1
    if index == RESIDENTS:
        state.residents = min(state.residents + 1, <int>RESIDENTS)
        index = state.residents - 1
        state.slots[RESIDENTS] = state.slots[index]  # to reuse its memory
        state.slots[RESIDENTS].member = -1
    while index > 0:
        state.slots[index] = state.slots[index - 1]
        index -= 1
    state.slots[0] = slot


cdef bint trim_padding(State* state) noexcept nogil:
    """Set the part to the times that no member pads with NaN. Returns whether there are any."""
    cdef const double* x
    cdef int64_t member, start, stop
    state.start, state.stop = 0, state.length
    for member in range(state.count):
        x = samples_of(state, member)
        if x == NULL:
            return False
        start, stop = 0, state.length
        while start < stop and isnan(x[start]) and not halted(&state.runtime):
            start += 1
        while start < stop and isnan(x[stop - 1]) and not halted(&state.runtime):
            stop -= 1
        state.start, state.stop = max(state.start, start), min(state.stop, stop)
    return state.start < state.stop


cdef bint select(State* state, int64_t start, int64_t stop) noexcept nogil:
    """Select a part and measure each member's range in it. Returns whether all is finite."""
    cdef const double* x
    cdef Member* member
    cdef int64_t index, block
    state.start, state.stop = start, stop
    for index in range(state.count):
        x, member = samples_of(state, index), &state.members[index]
        member.low, member.high = INFINITY, -INFINITY
        state.runtime.work += stop - start
        block = start
        while block < stop:
            if halted(&state.runtime) or not state.runtime.kernels.span(
                x + block, min(<int64_t>POLL_EVERY, stop - block), &member.low, &member.high
            ):
                return False
            block += POLL_EVERY
    return True


cdef bint set_allowances(State* state, double rtol) noexcept nogil:
    """Give each member the allowance asked for over the selected part. Returns if any varies.

    `rtol` is NaN if it was not given.
    """
    cdef Member* member
    cdef const Source* source
    cdef double largest
    cdef int64_t index
    cdef int exponent
    cdef bint any_varies = False
    for index in range(state.count):
        member = &state.members[index]
        source = member.source
        largest = max(fabs(member.low + member.offset), fabs(member.high + member.offset))
        member.allowance = 0
        if source.sigma.data != NULL:
            memcpy(
                &member.allowance, locate(source, &source.sigma, index_in_source(state, member)),
                sizeof(double),
            )
        if not isnan(rtol):
            member.allowance += rtol * largest
        elif source.sigma.data == NULL and largest > 0:
            frexp(largest, &exponent)
            # Halves, because the range itself may overflow.
            member.allowance = 2 * SHARE_OF_RANGE * (member.high / 2 - member.low / 2)
            member.allowance += ROUNDING_UNITS * max(
                ldexp(source.epsilon, exponent - 1), source.least_spacing
            )
        any_varies |= varies(member)
    return any_varies
