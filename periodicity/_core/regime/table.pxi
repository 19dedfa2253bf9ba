# The decision table. The first row that holds decides, and docs/methods.md explains each.
#
# It touches no samples. The rules are in rules.pxi, and each `ask_…` measures what a row needs.


cdef Reason decide_member(Inquiry* inquiry, int64_t member, Ending* ending) noexcept nogil:
    """Whether one member comes to rest or escapes; NO_ROW if it keeps moving."""
    cdef Status status = inquiry.evidence.status
    if ending.size <= ending.allowance:
        return Reason.CONSTANT
    if grows_without_bound(ending):
        return Reason.GROWS_WITHOUT_BOUND
    if has_died_down(ending, status):
        return Reason.STILL_CHANGING if is_stirring(ending) else Reason.DIED_DOWN_TO_REST
    if is_decaying(ask_envelope(inquiry, member, ending)):
        return Reason.DECAYS
    if is_only_noise(ask_level(inquiry, member, ending)):
        return Reason.ONLY_NOISE_IS_LEFT
    return NO_ROW


cdef Reason decide_cycle(Inquiry* inquiry, Cycle* cycle) noexcept nogil:
    """Whether one candidate stands. They are tried from the shortest on."""
    cdef const Evidence* evidence = &inquiry.evidence
    if cycle.late and is_premature(evidence, cycle):
        return NO_ROW
    if is_proven(evidence, cycle):
        if evidence.discrete or not by_chance(cycle) or not by_chance(ask_fold(inquiry, cycle)):
            return Reason.PROVEN
    if may_owe_to_a_solver(evidence, &inquiry.returns, cycle):
        ask_texture(inquiry)
    if repeats(evidence, &inquiry.returns, cycle) and not ask_past(inquiry, cycle).lingered:
        if not may_hide_a_wave(evidence, cycle) or hides_nothing(ask_fold(inquiry, cycle)):
            return Reason.RETURNS_REPEAT
    if is_approached(ask_trend(inquiry, cycle)) and not is_premature(evidence, cycle):
        return Reason.APPROACHES_A_CYCLE
    if may_be_approached(evidence, cycle):
        return Reason.STILL_CHANGING
    if is_worth_a_fold(evidence, &inquiry.returns, cycle) and not ask_past(inquiry, cycle).lingered:
        if fold_stands(ask_fold(inquiry, cycle)) and not by_chance(cycle):
            return Reason.FOLD_LEAVES_NOISE
    return NO_ROW


cdef Reason decide_state(Inquiry* inquiry) noexcept nogil:
    """What the members that keep moving do together."""
    cdef const Evidence* evidence = &inquiry.evidence
    cdef const Motion* motion = &evidence.motion
    cdef Reason reason = shortest_cycle(inquiry)
    if reason != NO_ROW and reason != Reason.STILL_CHANGING:
        return reason
    ask_motion(inquiry)
    if is_fading(&evidence.ending) and not motion.nearest.late and not is_faint(evidence):
        return Reason.STILL_CHANGING
    if is_chaos(evidence):
        return Reason.NEIGHBOURS_PART
    ask_texture(inquiry)
    if reason == Reason.STILL_CHANGING or is_premature(evidence, &motion.nearest):
        return Reason.STILL_CHANGING
    if is_faint(evidence):
        return Reason.FAINT_SCATTER
    if is_smooth(evidence):
        return Reason.SMOOTH_RETURNS if is_stationary(motion) else Reason.STILL_CHANGING
    if is_sum_of_oscillations(evidence):
        return Reason.SUM_OF_OSCILLATIONS if is_stationary(motion) else Reason.STILL_CHANGING
    if is_noisy_cycle(evidence):
        return Reason.FORMLESS_SCATTER
    if is_irregular(evidence):
        return Reason.NO_ORDER
    if evidence.returns < ENOUGH:
        return Reason.TOO_FEW_CYCLES
    return Reason.TOO_FEW_SAMPLES_A_CYCLE if is_coarse(evidence) else Reason.NO_MODEL_FITS


cdef Reason decide(Inquiry* inquiry) noexcept nogil:
    """The whole point, whose members have their fates."""
    cdef const Evidence* evidence = &inquiry.evidence
    cdef Reason reason = inquiry.fates[inquiry.lead].reason
    if reason == NO_ROW:
        reason = decide_state(inquiry) if find_returns(inquiry) else Reason.INVALID_SAMPLES
    if may_hide_a_ripple(evidence, reason) and finds_lasting_cycle(inquiry):
        return Reason.CYCLE_UNDER_A_FADING_MODE
    if evidence.discrete and regime_of(reason) == Regime.PERIODIC:
        if cycle_of(evidence, reason).lag == 1:  # a map's cycle of one step is a fixed point
            return Reason.DECAYS if is_on_its_way(reason) else Reason.DIED_DOWN_TO_REST
    return reason


cdef Regime regime_of(Reason reason) noexcept nogil:
    if reason <= Reason.ONLY_NOISE_IS_LEFT:
        return Regime.FIXED_POINT
    if reason <= Reason.CYCLE_UNDER_A_FADING_MODE:
        return Regime.PERIODIC
    if reason <= Reason.NOT_LOCKED_TO_THE_DRIVE:
        return Regime.QUASIPERIODIC
    if reason == Reason.NEIGHBOURS_PART:
        return Regime.CHAOTIC
    if reason == Reason.NO_ORDER:
        return Regime.IRREGULAR
    if reason == Reason.GROWS_WITHOUT_BOUND:
        return Regime.DIVERGING
    return Regime.INVALID if reason == Reason.INVALID_SAMPLES else Regime.UNDECIDED
