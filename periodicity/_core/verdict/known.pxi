# The mismatches that were measured last.
#
# Each fraction of a period, each allowance and each onset asks for many of the same ones again.


cdef enum:
    ANSWERS = 61  # several times as many as one period takes, and a prime, so that few collide


# A mismatch, and all that it depends on.
cdef struct Answer:
    int64_t index, member
    Row row  # on the time axis
    double scale
    bint drifts
    int64_t lags[NODES]
    double weights[NODES]
    double drift[NODES]
    Mismatch mismatch


cdef inline bint answers(
    const Answer* answer, const Signal* signal, const Stencil* stencil, Row row
) noexcept nogil:
    return (
        answer.row.stop == row.stop and answer.index == signal.space.index
        and answer.row.first == row.first and answer.row.thinned == row.thinned
        and answer.member == signal.member and answer.scale == signal.scale
        and answer.drifts == stencil.drifts
        and not memcmp(answer.lags, stencil.lags, sizeof(answer.lags))
        and not memcmp(answer.weights, stencil.weights, sizeof(answer.weights))
        and not (stencil.drifts and memcmp(answer.drift, stencil.drift, sizeof(answer.drift)))
    )


cdef Mismatch recall_or_compare(
    const Signal* signal, const Stencil* stencil, Row row
) noexcept nogil:
    """As `compare_row`."""
    cdef Buffer* storage = &signal.space.mismatch_storage
    cdef Row place = Row(signal.start + row.first, signal.start + row.stop, row.thinned)
    cdef Answer* answer
    cdef int i
    if storage.data == NULL:
        if reserve(signal.runtime, storage, ANSWERS * sizeof(Answer)) == NULL:
            return Mismatch(0, 0, 0, 0)
        for i in range(ANSWERS):
            (<Answer*>storage.data)[i].row.stop = 0  # as of no row
    answer = <Answer*>storage.data + <uint64_t>(
        place.first + 3 * stencil.lags[0] + 7 * signal.member + 17 * row.thinned
    ) % ANSWERS
    if not answers(answer, signal, stencil, place):
        answer.index, answer.member, answer.row = signal.space.index, signal.member, place
        answer.scale, answer.drifts = signal.scale, stencil.drifts
        memcpy(answer.lags, stencil.lags, sizeof(answer.lags))
        memcpy(answer.weights, stencil.weights, sizeof(answer.weights))
        memcpy(answer.drift, stencil.drift, sizeof(answer.drift))
        answer.mismatch = compare_row(signal, stencil, row)
    return answer.mismatch
