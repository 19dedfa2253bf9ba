# The conditions in the table's rows. They compare evidence with thresholds, and do nothing else.


# --- Trends

cdef enum Course:
    UNSTEADY  # or hardly changing
    VANISHES
    LEVELS_OFF  # from above or from below
    UNCLEAR  # it changes steadily, but has not shown where to


cdef inline double change_of(const Trend* trend) noexcept nogil:
    """The logarithm of the last amplitude over the first."""
    return trend.pace * (WINDOWS - 1)


cdef Course course_of(const Trend* trend) noexcept nogil:
    cdef double share = trend.rate / trend.pace  # of the present pace that remains at amplitude 0
    cdef double margin = DECISIVE + SURE * trend.doubt / fabs(trend.pace)
    if not (fabs(change_of(trend)) > LEAST_CHANGE and fabs(trend.pace) > SURE * trend.waver):
        return UNSTEADY
    if trend.pace > 0:
        return LEVELS_OFF if share > 1 + margin else UNCLEAR
    if share < -margin:
        return LEVELS_OFF
    # A beat's way down also gathers pace, and does not end at rest.
    return VANISHES if margin < share < 2 - change_of(trend) else UNCLEAR


cdef inline bint clearly_vanishes(const Trend* trend) noexcept nogil:
    return course_of(trend) == VANISHES and -change_of(trend) > log(CLEAR_CHANGE)


# --- Rest and growth

cdef bint grows_without_bound(const Ending* ending) noexcept nogil:
    """Growth that slows down may end on an attractor, and so may a modest exponential one."""
    cdef const double* powers = &ending.powers[0]
    cdef int i
    if ending.cut_short and ending.growth > EXPLOSIVE:
        return True
    for i in range(STRETCHES + 1):
        if not powers[i] > (1 - STEADY) * (max(powers[i - 1], 1) if i else 1):
            return False
    return ending.escapes and (
        ending.growth > EXPLOSIVE or (1 - STEADY) * powers[STRETCHES] < powers[1]
    )


cdef bint has_died_down(const Ending* ending, Status status) noexcept nogil:
    """A small motion counts for more, the better it repeats."""
    cdef double share = NEGLIGIBLE if has_period(status) else SETTLED
    if status == Status.PERIODIC:
        share = SETTLED * SETTLED
    return not ending.revived and ending.left <= max(ending.allowance, share * ending.reference)


cdef inline bint is_stirring(const Ending* ending) noexcept nogil:
    return min(ending.stirring, ending.left / ending.allowance) > CLEAR_CHANGE


cdef inline bint is_fading(const Ending* ending) noexcept nogil:
    """As when two decaying modes beat."""
    return ending.fading > 1 + LEAST_CHANGE


cdef inline bint is_decaying(const Ending* ending) noexcept nogil:
    """A slight decay must have gone on all along, or it may be a beat's way down."""
    return not ending.revived and (
        course_of(&ending.envelope) == VANISHES and is_fading(ending)
        or clearly_vanishes(&ending.envelope) or clearly_vanishes(&ending.late)
    )


cdef inline bint may_hide_a_ripple(const Evidence* evidence, Reason reason) noexcept nogil:
    return not evidence.discrete and (
        reason == Reason.DECAYS or reason == Reason.STILL_CHANGING and is_fading(&evidence.ending)
    )


cdef double misfit_of(const Fit* fit, double excused, bint may_be_noise) noexcept nogil:
    """Under 1 if the structure that a fit leaves is `excused`, or is no more than chance."""
    cdef double misfit = fit.structure.size / excused if fit.structure.size else 0
    if may_be_noise and fit.spare >= PROBES:
        return min(misfit, sqrt(fit.structure.score / WHITE))
    return misfit


cdef inline bint is_only_noise(const Ending* ending) noexcept nogil:
    return (
        ending.level.spare > 0 and misfit_of(&ending.level, ending.rounding, True) < 1
        and not ending.skill > SKILL
    )


# --- What the samples excuse

cdef inline double negligible(const Evidence* evidence) noexcept nogil:
    return evidence.allowance if evidence.discrete else max(evidence.allowance, NEGLIGIBLE)


cdef inline bint is_coarse(const Evidence* evidence) noexcept nogil:
    return not evidence.discrete and evidence.time_scale < POINTS


cdef inline bint has_kinks(const Evidence* evidence) noexcept nogil:
    """A solver's steps leave them all along a cycle, and the equations' own at a few places."""
    return (
        evidence.rougher > KINKED and evidence.roughness < FAINT and evidence.patchiness < PATCHY
    )


cdef inline double solver_error(const Evidence* evidence) noexcept nogil:
    cdef bint shows = has_kinks(evidence) and evidence.rougher < OVERTONES
    return BUILD_UP * evidence.roughness if shows else 0


cdef inline bint has_step_jitter(const Evidence* evidence, const Cycle* cycle) noexcept nogil:
    """Against a proof of a longer period, the steps must show, or be too small to matter."""
    return evidence.resets and evidence.error < NOISY and (
        evidence.status != Status.PERIODIC or evidence.clocked or cycle.mostly_repeats
    )


# --- Cycles

cdef inline bint is_premature(const Evidence* evidence, const Cycle* cycle) noexcept nogil:
    """An amplitude that changes to no clear end allows only a cycle that it has plainly reached.

    A steady drift, too, scatters less over a shorter stretch.
    """
    cdef bint unclear = course_of(&evidence.ending.envelope) == UNCLEAR
    if cycle.late and (unclear or is_fading(&evidence.ending)):
        return not cycle.calming > CLEAR_CHANGE * (1 << (STRETCHES - 1))
    return unclear


cdef inline bint is_proven(const Evidence* evidence, const Cycle* cycle) noexcept nogil:
    return cycle.strict and evidence.status == Status.PERIODIC


cdef inline bint is_candidate(const Cycle* cycle) noexcept nogil:
    """Otherwise every torus comes as close to some such cycle."""
    return cycle.chance < 1


cdef inline bint is_close(const Cycle* cycle) noexcept nogil:
    """Closer than a torus comes by any stroke of luck."""
    return cycle.chance < CHANCE * CHANCE


cdef inline bint by_chance(const Cycle* cycle) noexcept nogil:
    return cycle.chance > CHANCE or cycle.creeps and not is_close(cycle)


cdef inline bint is_near_miss(const Cycle* cycle) noexcept nogil:
    """One that is well beyond chance, but creeps, or is seen too seldom to show that."""
    return cycle.lag > 2 and BETTER * cycle.chance < CHANCE and (
        cycle.creeps or not cycle.late and cycle.repeats < REPEATS + 1
    )


cdef bint scatters_within(
    const Returns* returns, const Cycle* cycle, double size, double errors
) noexcept nogil:
    """Whether each feature scatters by at most that size, or so many of its estimated errors."""
    cdef int feature
    for feature in range(returns.features):
        if not cycle.scatter.each[feature] <= max(size, errors * returns.errors[feature]):
            return False
    return True


cdef inline bint may_owe_to_a_solver(
    const Evidence* evidence, const Returns* returns, const Cycle* cycle
) noexcept nogil:
    """Otherwise the texture of the samples cannot make the returns count as repeating."""
    return not (cycle.fraction or by_chance(cycle)) and scatters_within(
        returns, cycle, max(negligible(evidence), SOLVER_ERROR), SURE
    )


cdef bint repeats(
    const Evidence* evidence, const Returns* returns, const Cycle* cycle
) noexcept nogil:
    cdef double errors = SURE if has_step_jitter(evidence, cycle) else 0
    cdef double size = negligible(evidence)
    if not cycle.fraction and cycle.repeats > REPEATS:
        size = max(size, min(solver_error(evidence), SOLVER_ERROR))
    if by_chance(cycle) or not cycle.repeats > 2:
        return False
    return scatters_within(returns, cycle, size, errors)


cdef inline bint may_hide_a_wave(const Evidence* evidence, const Cycle* cycle) noexcept nogil:
    """Returns miss what happens between them, and the strict test has seen something."""
    return cycle.fraction and not evidence.discrete and not has_step_jitter(evidence, cycle)


cdef inline bint hides_nothing(const Cycle* cycle) noexcept nogil:
    return cycle.misfit < 1 or cycle.fit.structure.size < FAINT


cdef bint is_approached(const Cycle* cycle) noexcept nogil:
    """A torus beside a resonance slows down too, but passes on. A beat's way down gathers pace."""
    if course_of(&cycle.trend) != VANISHES or cycle.lingered or not cycle.distance < FAR:
        return False
    return cycle.trend.rate > ALIKE * cycle.trend.pace and (clearly_vanishes(&cycle.trend) or not (
        cycle.late or cycle.creeps and cycle.distance > LEAST_CHANGE
    ))


cdef bint may_be_approached(const Evidence* evidence, const Cycle* cycle) noexcept nogil:
    """Then a longer period may be the mere remains of a transient."""
    return (
        course_of(&cycle.trend) == UNCLEAR and evidence.status != Status.PERIODIC
        and fabs(change_of(&cycle.trend)) * cycle.trend.last > SURE * evidence.error
        and not (cycle.late or cycle.creeps or by_chance(cycle))
    )


cdef bint is_worth_a_fold(
    const Evidence* evidence, const Returns* returns, const Cycle* cycle
) noexcept nogil:
    """A later stretch needs a transient before it. Otherwise it is only a weaker test."""
    cdef double size = HOPELESS * max(evidence.rounding, NEGLIGIBLE)
    if cycle.late and not cycle.calming > BETTER:
        return False
    if cycle.strict or not cycle.repeats >= REPEATS:
        return cycle.strict
    if evidence.discrete:
        return not by_chance(cycle) and BETTER * cycle.scatter.each[0] < evidence.deviation
    return scatters_within(returns, cycle, size, HOPELESS)


cdef inline bint lasts(const Cycle* cycle) noexcept nogil:
    """Otherwise it may be a shorter cycle with the remains of a transient."""
    return ALIKE * cycle.lasting > 1


cdef inline bint fold_stands(const Cycle* cycle) noexcept nogil:
    return cycle.misfit < 1 and BETTER * cycle.fit.residual < cycle.fit.deviation and lasts(cycle)


# --- Returns without a plain cycle

cdef inline bint is_near_a_cycle(const Evidence* evidence, double size) noexcept nogil:
    """A map's cycle of one step would be a fixed point, and all its motion the scatter."""
    cdef const Cycle* cycle = &evidence.motion.nearest
    if cycle.fraction and evidence.status == Status.PERIODIC:
        return False
    return (
        cycle.scatter.whole < size and cycle.lag > evidence.discrete and lasts(cycle)
        and not by_chance(cycle)
    )


cdef inline double most_excused(const Evidence* evidence) noexcept nogil:
    """Equations can have kinks too, and few returns may not show the order in a larger scatter."""
    return NOISY if evidence.returns >= ENOUGH else SOLVER_ERROR


cdef inline bint is_faint(const Evidence* evidence) noexcept nogil:
    """Returns that are inexact anyway get twice as much."""
    cdef double faint = FAINT + min(evidence.error, FAINT)
    cdef double excused = min(solver_error(evidence), most_excused(evidence))
    return is_near_a_cycle(evidence, max(faint, excused))


cdef inline bint may_build_up(const Evidence* evidence) noexcept nogil:
    """Whether a flow's samples are as rough as what makes such a scatter would leave them."""
    return evidence.motion.nearest.scatter.whole < min(NOISY, BUILD_UP * evidence.roughness)


cdef inline bint may_be_noise(const Evidence* evidence) noexcept nogil:
    return evidence.discrete or evidence.rougher < KINKED and may_build_up(evidence)


cdef inline bint exceeds_errors(const Evidence* evidence) noexcept nogil:
    """The errors of sampling follow a rule too, which is that of where the samples fall."""
    return evidence.motion.nearest.scatter.whole > evidence.error


cdef inline bint has_closed(const Evidence* evidence) noexcept nogil:
    """Whether the run ends where it has been, too exactly for luck: a long cycle, seen once."""
    cdef const Motion* motion = &evidence.motion
    return motion.recurrence * evidence.returns < CHANCE * motion.nearest.scatter.whole


cdef inline bint is_predictable(const Motion* motion) noexcept nogil:
    """Whether the distant past foretells the run better than its neighbours and its lags do."""
    return BETTER * motion.forecast.error < motion.order.closest and (
        motion.forecast.error < motion.closeness.error or not motion.closeness.skill > SKILL
        or PREDICTABLE * motion.forecast.error < motion.order.closest
    )


cdef bint neighbours_part(const Motion* motion) noexcept nogil:
    """They also do for a while on an uneven torus, so the smoother returns need the more skill."""
    cdef const Closeness* closeness = &motion.closeness
    cdef double nonlinear = fmax(
        1 if isnan(closeness.nonlinearity) else closeness.nonlinearity, motion.foresight
    )
    if motion.order.bend < SMOOTH:
        return 2 * motion.order.bend > SMOOTH and (
            min(closeness.skill, closeness.separation) > PREDICTABLE
        )
    return (
        closeness.skill * motion.order.bend > sqrt(2) * SKILL
        and nonlinear >= 1 and closeness.skill * nonlinear > BETTER
    )


cdef bint is_chaos(const Evidence* evidence) noexcept nogil:
    """A solver's errors can be chaotic, and so can a small wave that is a return now and then.

    Chaos that calms down, or that the strict test sees repeat, is a transient.
    """
    cdef const Motion* motion = &evidence.motion
    return (
        (neighbours_part(motion) or motion.foresight > SKILL) and exceeds_errors(evidence)
        and motion.closeness.separation > SEPARATION
        and not (motion.nearest.late or is_predictable(motion) or has_period(evidence.status))
        and not (has_closed(evidence) or CLEAR_CHANGE * motion.creep.growth < 1)
        and (evidence.discrete or not is_faint(evidence))
    )


cdef inline bint may_be_a_long_cycle(const Evidence* evidence) noexcept nogil:
    cdef const Motion* motion = &evidence.motion
    return (
        motion.nearest.lag > 2 and not motion.nearest.creeps
        and motion.nearest.scatter.whole < ALIKE * motion.order.closest
    )


cdef inline bint can_show_a_torus(const Evidence* evidence) noexcept nogil:
    """Not while the fold of a long cycle leaves only noise, even if that may be by chance."""
    return evidence.error < NOISY and not (
        evidence.near_miss or has_closed(evidence) or evidence.motion.nearest.misfit < 1
    )


cdef bint is_smooth(const Evidence* evidence) noexcept nogil:
    """Chaos can follow a torus roughly for a while, so a larger bend needs more evidence."""
    cdef const Motion* motion = &evidence.motion
    cdef double closest = motion.order.closest, most = SMOOTH
    if motion.closeness.separation > SEPARATION or (
        closest > NOISY and not motion.forecast.error < closest
    ):
        most = SMOOTH / 2
    elif motion.closeness.separation < SEPARATION and motion.forecast.error < 2 * closest:
        most = 1
    return motion.order.bend < most and exceeds_errors(evidence) and can_show_a_torus(evidence)


cdef bint is_sum_of_oscillations(const Evidence* evidence) noexcept nogil:
    """A cycle is predictable too, but from one echo, or by a fold that came near."""
    cdef const Forecast* forecast = &evidence.motion.forecast
    return (
        PREDICTABLE * forecast.error < min(evidence.motion.order.closest, evidence.best_fold)
        and BETTER * forecast.error < forecast.echo and evidence.best_fold > BETTER * FAINT
        and evidence.returns >= ENOUGH and can_show_a_torus(evidence)
    )


cdef bint is_stationary(const Motion* motion) noexcept nogil:
    """A drift, or a spiral, is as smooth as a torus. A creep that changes its pace may yet lock."""
    cdef Course course = course_of(&motion.trend)
    cdef double wide = ALIKE * ALIKE
    return (
        not motion.nearest.late and course != VANISHES and motion.change.drift < 1
        and fabs(log(motion.change.growth)) < log(wide if course == LEVELS_OFF else ALIKE)
        and not motion.lasting * wide < 1
        and not (motion.creep.drift > 1 and fabs(log(motion.creep.growth)) > log(wide))
    )


cdef inline double alike_among(int64_t returns) noexcept nogil:
    """Two scatters of one cause differ the more, the fewer returns they are of."""
    return 1 + (ALIKE - 1) * sqrt(ENOUGH / returns)


cdef bint is_formless(const Evidence* evidence) noexcept nogil:
    """Whether no neighbour, no other lag and no longer cycle does better than the nearest cycle."""
    cdef const Motion* motion = &evidence.motion
    return (
        motion.order.bend > 1 and evidence.returns >= ENOUGH and not motion.closeness.skill > (
            BETTER if motion.closeness.nonlinearity < ALIKE else ALIKE
        )
        and not motion.foresight > ALIKE and not is_predictable(motion)
        and motion.step < ALIKE * motion.order.closest
        and motion.nearest.scatter.whole < alike_among(evidence.returns) * motion.finest
    )


cdef inline bint is_blurred(const Evidence* evidence) noexcept nogil:
    """Whether the returns are too inexact to show a structure that a fold may see."""
    return not evidence.discrete and evidence.motion.nearest.scatter.whole < 2 * evidence.error


cdef bint is_noisy_cycle(const Evidence* evidence) noexcept nogil:
    """Less evidence will do where the samples show the noise or the kinks that make the scatter."""
    cdef const Motion* motion = &evidence.motion
    if (
        not is_near_a_cycle(evidence, NOISY) or fabs(log(motion.creep.growth)) > log(CLEAR_CHANGE)
        or is_blurred(evidence) and motion.nearest.misfit > BETTER
        or 2 * motion.forecast.error < evidence.best_fold < INFINITY
        or motion.closeness.nonlinearity > SKILL and not has_kinks(evidence)
    ):
        return False
    if may_build_up(evidence) and not is_coarse(evidence) and motion.nearest.repeats > REPEATS:
        if has_kinks(evidence):
            return motion.order.bend > 1 and motion.nearest.scatter.whole < most_excused(evidence)
        if evidence.returns < ENOUGH:
            return (
                may_be_noise(evidence) and motion.order.bend > SMOOTH
                and not motion.closeness.skill > ALIKE
                and motion.step < alike_among(evidence.returns) * motion.order.closest
            )
    return is_formless(evidence)


cdef inline bint is_irregular(const Evidence* evidence) noexcept nogil:
    return (
        is_formless(evidence) and evidence.returns >= PROBES
        and BETTER * evidence.motion.nearest.scatter.whole > evidence.deviation
    )
