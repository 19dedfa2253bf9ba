# The members of one verdict, read on demand so that memory stays at a few series.


cdef enum:
    MOST_EXPECTED = 1 << 18  # bytes


cdef bint open_workspace(Workspace* space, const Source* sources, int64_t count) noexcept nogil:
    """Set up a workspace that is all zeros but for its runtime."""
    cdef int64_t source, rank, second
    cdef Member* member
    for rank in range(RESIDENTS + 1):
        space.slots[rank] = &space.slot_storage[rank]
    space.length = sources.shape[sources.time_axis]
    for source in range(count):
        space.count += sources[source].members * (2 if sources[source].turn else 1)
    member = <Member*>reserve(&space.runtime, &space.member_storage, space.count * sizeof(Member))
    if member == NULL:
        return False
    space.members = member
    for source in range(count):
        for rank in range(sources[source].members):
            for second in range(2 if sources[source].turn else 1):
                member[0] = Member(&sources[source], rank, 0, second, Angle(False, 0))
                member += 1
    return True


cdef void close_workspace(Workspace* space) noexcept nogil:
    cdef int slot
    for slot in range(RESIDENTS + 1):
        release(&space.slot_storage[slot].storage)
        release(&space.slot_storage[slot].series.storage)
        release(&space.slot_storage[slot].series.corners.storage)
        release(&space.slot_storage[slot].probes.storage)
        release(&space.slot_storage[slot].timing.triples.storage)
    for slot in range(RESIDENTS):
        release(&space.kept_storage[slot])
    release(&space.tile.storage)
    release(&space.member_storage)
    release(&space.verdict_storage)
    release(&space.mismatch_storage)
    release_fold(&space.fold)


cdef void move_to(Workspace* space, int64_t index) noexcept nogil:
    """Turn to another point of the sweep."""
    space.index = index
    space.residents = space.last_run.stop = 0
    memset(space.kept, 0, sizeof(space.kept))
    space.slots[RESIDENTS].member = -1
    expect_next(space)


cdef void expect_next(Workspace* space) noexcept nogil:
    """Announce the next point's samples, if they are one row that fits the cache beside this."""
    cdef const Source* source = space.members[0].source
    cdef int64_t size = space.length * source.itemsize
    space.runtime.upcoming_bytes = 0
    if (
        space.count == 1 and space.index + 1 < space.tile.stop and size <= MOST_EXPECTED
        and source.values.strides[source.time_axis] == source.itemsize
    ):
        space.runtime.upcoming = locate(source, &source.values, space.index + 1)
        space.runtime.upcoming_bytes = size


cdef inline int64_t index_in_source(const Workspace* space, const Member* member) noexcept nogil:
    return space.index * member.source.members + member.rank


cdef const double* read_member(Workspace* space, Member* member, Buffer* buffer) noexcept nogil:
    cdef int64_t index = index_in_source(space, member)
    if member.source.turn:
        return read_angle(
            &space.runtime, member.source, index, member.second, buffer, &member.angle
        )
    # The next member's tile would overwrite this one's, so only lone series use one.
    return read(
        &space.runtime, member.source, index, buffer, &space.tile if space.count == 1 else NULL,
        &member.offset,
    )


cdef Slot* loaded_slot(Workspace* space, int64_t member) noexcept nogil:
    cdef Slot* slot = space.slots[RESIDENTS]
    cdef int resident
    for resident in range(space.residents):
        if space.slots[resident].member == member:
            return space.slots[resident]
    if space.count == 1:
        slot, space.residents = space.slots[0], 1
    elif slot.member == member:
        return slot
    slot.member, slot.scanned, slot.series.corners.end = member, False, NULL
    space.fold.corners.end = NULL  # other samples may come to lie at the same address
    if space.count <= RESIDENTS:
        slot.samples = samples_of(space, member)
    else:
        slot.samples = read_member(space, &space.members[member], &slot.storage)
    return slot


cdef const double* samples_of(Workspace* space, int64_t member) noexcept nogil:
    """A member over the whole time axis; NULL when halted.

    With more members than residents, it is valid only until another is asked for.
    """
    if space.count > RESIDENTS:
        return loaded_slot(space, member).samples
    if space.kept[member] == NULL:
        space.kept[member] = read_member(space, &space.members[member], &space.kept_storage[member])
    return space.kept[member]


cdef bint samples_in(const Part* part, int64_t member, Samples* samples) noexcept nogil:
    """The same over a part, with its allowance. Returns False when halted."""
    cdef const double* x = samples_of(part.space, member)
    if x == NULL:
        return False
    samples[0] = Samples(
        &part.space.runtime, x + part.start, length_of(part), part.allowances[member]
    )
    return True


cdef Slot* scanned_slot(const Part* part, int64_t member) noexcept nogil:
    """A member that varies, with its moves over a part; NULL when halted."""
    cdef Slot* slot = loaded_slot(part.space, member)
    cdef Series* series = &slot.series
    cdef double sigma = part.allowances[member]
    cdef bint same_end, same_samples
    cdef int64_t known_n
    if slot.samples == NULL:
        return NULL
    same_end = slot.scanned and series.x + series.n == slot.samples + part.stop
    same_samples = same_end and series.n == length_of(part)
    if same_samples and series.sigma == sigma:
        return slot
    known_n = series.n if same_end and series.sigma == sigma else 0
    if not (same_samples and keeps_turns(series, sigma)):
        series.runtime, series.sigma = &part.space.runtime, sigma
        series.x, series.n = slot.samples + part.start, length_of(part)
        slot.scanned = find_turns(series, known_n)
    forget_triples(&slot.timing.triples)
    slot.scanned = slot.scanned and seed_probes(&slot.probes, series)
    return slot if slot.scanned else NULL


cdef const Corners* known_corners(const Part* part, int64_t member) noexcept nogil:
    """Those that searches have found in some samples with which the part ends, or else NULL."""
    cdef const Slot* slot
    cdef int resident
    for resident in range(part.space.residents):
        slot = part.space.slots[resident]
        if slot.member == member and slot.samples != NULL:
            if slot.series.corners.end == slot.samples + part.stop:
                return &slot.series.corners
    return NULL


cdef void promote(Workspace* space, Slot* slot) noexcept nogil:
    """Make a slot the first resident, evicting the last if there is no room."""
    cdef int index = 0
    while space.slots[index] != slot:
        index += 1
    if index == RESIDENTS:
        space.residents = min(space.residents + 1, <int>RESIDENTS)
        index = space.residents - 1
        space.slots[RESIDENTS] = space.slots[index]  # to reuse its memory
        space.slots[RESIDENTS].member = -1
    while index > 0:
        space.slots[index] = space.slots[index - 1]
        index -= 1
    space.slots[0] = slot


cdef double given_sigma(const Workspace* space, int64_t member) noexcept nogil:
    """The allowance that the user gave for a member, or NaN."""
    cdef const Source* source = space.members[member].source
    cdef int64_t index = index_in_source(space, &space.members[member])
    cdef double sigma = NAN
    if source.sigma.data != NULL:
        memcpy(&sigma, locate(source, &source.sigma, index), sizeof(double))
    return sigma


cdef Part unpadded(Workspace* space) noexcept nogil:
    """The times that no member pads with NaN, which may be none. It is yet to be measured."""
    cdef Part part = Part(space, 0, space.length, NULL, NULL)
    cdef const double* x
    cdef int64_t member, start, stop
    for member in range(space.count):
        x = samples_of(space, member)
        start, stop = 0, 0 if x == NULL else space.length
        while start < stop and isnan(x[start]) and not halted(&space.runtime):
            start += 1
        while start < stop and isnan(x[stop - 1]) and not halted(&space.runtime):
            stop -= 1
        part.start, part.stop = max(part.start, start), min(part.stop, stop)
    return part


cdef bint widen_extent(
    Workspace* space, int64_t member, int64_t start, int64_t stop, Extent* extent
) noexcept nogil:
    """Take in a member's samples from `start` to `stop`. Returns whether they are all finite."""
    cdef const double* x = samples_of(space, member)
    space.runtime.work += stop - start
    while start < stop:
        if halted(&space.runtime) or not space.runtime.kernels.span(
            x + start, min(<int64_t>POLL_EVERY, stop - start), &extent.low, &extent.high
        ):
            return False
        start += POLL_EVERY
    return True


cdef bint measure_extents(Part* part, Extent* extents) noexcept nogil:
    """Give a part its extents, with room for them in `extents`. Returns whether all is finite."""
    cdef int64_t member
    part.extents = extents
    for member in range(part.space.count):
        extents[member] = Extent(INFINITY, -INFINITY)
        if not widen_extent(part.space, member, part.start, part.stop, &extents[member]):
            return False
    return True


cdef bint measure_longer(Part* part, const Part* shorter, Extent* extents) noexcept nogil:
    """The same for a part that ends with a measured one, whose samples are not read again."""
    cdef int64_t member
    part.extents = extents
    for member in range(part.space.count):
        extents[member] = shorter.extents[member]
        if part.start < shorter.start and not widen_extent(
            part.space, member, part.start, shorter.start, &extents[member]
        ):
            return False
    return True
