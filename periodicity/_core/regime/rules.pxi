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
    cdef const double* powers = ending.powers
    cdef int i
    if ending.cut_short and ending.growth > EXPLOSIVE:
        return True
    for i in range(MILESTONES):
        if not powers[i] > (1 - STEADY) * (max(powers[i - 1], 1) if i else 1):
            return False
    return ending.escapes and (
        ending.growth > EXPLOSIVE or (1 - STEADY) * powers[MILESTONES - 1] < powers[1]
    )


cdef bint has_died_down(const Ending* ending, Status status) noexcept nogil:
    """A small motion counts for more, the better it repeats."""
    cdef double share = NEGLIGIBLE if has_period(status) else DIED_DOWN
    if status == Status.PERIODIC:
        share = DIED_DOWN * DIED_DOWN
    return not ending.revived and ending.left <= max(ending.allowance, share * ending.reference)


cdef inline bint is_fading(const Ending* ending) noexcept nogil:
    """As when two decaying modes beat."""
    return ending.fading > FADING


cdef inline bint is_stirring(const Ending* ending) noexcept nogil:
    return ending.stirring > CLEAR_CHANGE and ending.left > CLEAR_CHANGE * ending.allowance


cdef inline bint is_decaying(const Ending* ending) noexcept nogil:
    return not ending.revived and (
        course_of(&ending.envelope) == VANISHES or clearly_vanishes(&ending.late)
    )


cdef double misfit_of(const Fit* fit, double excused, bint may_be_noise) noexcept nogil:
    """Under 1 if the structure that a fit leaves is no more than chance, or is `excused`."""
    cdef double misfit = fit.structure.size / excused if fit.structure.size else 0
    if may_be_noise and fit.spare >= 2 * ENOUGH:
        return min(misfit, sqrt(fit.structure.score / WHITE))
    return misfit


cdef inline bint is_only_noise(const Ending* ending) noexcept nogil:
    return (
        ending.level.spare > 0 and misfit_of(&ending.level, ending.rounding, True) < 1
        and not ending.skill > SKILL
    )


# --- Cycles

cdef inline double negligible(const Evidence* evidence) noexcept nogil:
    return evidence.allowance if evidence.discrete else max(evidence.allowance, NEGLIGIBLE)


cdef inline double solver_error(const Evidence* evidence) noexcept nogil:
    if KINKED < evidence.rougher < OVERTONES and evidence.roughness < FAINT:
        return SOLVER_ERROR * evidence.roughness
    return 0


cdef inline bint is_premature(const Evidence* evidence, const Cycle* cycle) noexcept nogil:
    """An amplitude that changes to no clear end allows only a cycle that it has plainly reached."""
    return course_of(&evidence.ending.envelope) == UNCLEAR and not (
        cycle.late and cycle.calming > CLEAR_CHANGE * CLEAR_CHANGE
    )


cdef inline bint is_proven(const Evidence* evidence, const Cycle* cycle) noexcept nogil:
    return cycle.strict and evidence.status == Status.PERIODIC


cdef inline bint by_chance(const Cycle* cycle) noexcept nogil:
    return cycle.chance > (CHANCE * CHANCE if cycle.creeps else CHANCE)


cdef bint scatters_within(
    const Returns* returns, const Cycle* cycle, double size, double errors
) noexcept nogil:
    """Whether each feature scatters by at most that size, or so many of its estimated errors."""
    cdef int feature
    for feature in range(returns.features):
        if not cycle.scatter.each[feature] <= max(size, errors * returns.errors[feature]):
            return False
    return True


cdef inline bint has_step_jitter(const Evidence* evidence, const Cycle* cycle) noexcept nogil:
    """Against a proof of a longer period, the steps must show, or be too small to matter."""
    return evidence.resets and evidence.error < NOISY and (
        evidence.status != Status.PERIODIC or evidence.clocked or 2 * cycle.repeated > 1
    )


cdef bint repeats(
    const Evidence* evidence, const Returns* returns, const Cycle* cycle
) noexcept nogil:
    """Only several repeats tell a solver's error from a slow change."""
    cdef double errors = JITTER if has_step_jitter(evidence, cycle) else 0, size = negligible(evidence)
    if not cycle.fraction and returns.count - cycle.first >= 4 * cycle.lag:
        size = max(size, min(solver_error(evidence), MOST_SOLVER_ERROR))
    return (
        returns.count - cycle.first > 2 * cycle.lag and not cycle.lingered
        and scatters_within(returns, cycle, size, errors)
    )


cdef inline bint may_hide_a_wave(const Evidence* evidence, const Cycle* cycle) noexcept nogil:
    """Returns miss what happens between them, and the strict test has seen something."""
    return cycle.fraction and not evidence.discrete and not has_step_jitter(evidence, cycle)


cdef inline bint hides_nothing(const Cycle* cycle) noexcept nogil:
    return cycle.misfit < 1 or cycle.fit.structure.size < FAINT


cdef bint is_approached(const Cycle* cycle) noexcept nogil:
    if course_of(&cycle.trend) != VANISHES or cycle.lingered or not cycle.distance < FAR:
        return False
    return clearly_vanishes(&cycle.trend) or not (
        cycle.late or cycle.creeps and cycle.distance > LEAST_CHANGE
    )


cdef bint may_be_approached(const Evidence* evidence, const Cycle* cycle) noexcept nogil:
    """Then a longer period may be the mere remains of a transient."""
    return (
        course_of(&cycle.trend) == UNCLEAR and not cycle.late and not cycle.creeps and not by_chance(cycle)
        and fabs(change_of(&cycle.trend)) > NOISY and evidence.status != Status.PERIODIC
    )


cdef bint is_worth_a_fold(
    const Evidence* evidence, const Returns* returns, const Cycle* cycle
) noexcept nogil:
    """A later stretch needs a transient before it. Otherwise it is only a weaker test."""
    if cycle.lingered or cycle.late and not cycle.calming > BETTER:
        return False
    if cycle.strict:
        return True
    return returns.count - cycle.first >= 3 * cycle.lag and (
        not by_chance(cycle) and cycle.scatter.whole < UNEXPLAINED if evidence.discrete
        else scatters_within(returns, cycle, HOPELESS * max(evidence.rounding, NEGLIGIBLE), HOPELESS)
    )


cdef inline bint fold_stands(const Cycle* cycle) noexcept nogil:
    return cycle.misfit < 1 and cycle.fit.residual < UNEXPLAINED * cycle.fit.deviation


# --- Returns without a plain cycle

cdef bint may_be_noise(const Evidence* evidence) noexcept nogil:
    """Whether a random force could make the scatter. It would leave a flow's samples rough."""
    cdef double scatter = evidence.motion.nearest.scatter.whole
    return evidence.discrete or (
        evidence.rougher < KINKED and scatter < min(NOISY, SOLVER_ERROR * evidence.roughness)
    )


cdef inline bint is_faint(const Evidence* evidence) noexcept nogil:
    cdef const Cycle* cycle = &evidence.motion.nearest
    cdef double size = max(FAINT, min(solver_error(evidence), NOISY))
    return cycle.scatter.whole < size and cycle.lag > evidence.discrete and not by_chance(cycle)


cdef bint is_chaos(const Motion* motion) noexcept nogil:
    """Neighbours also part for a while on a torus that is travelled unevenly."""
    return (
        not motion.nearest.late and not motion.order.bend < SMOOTH
        and motion.closeness.skill > SKILL and motion.closeness.separation > SEPARATION
        and (motion.closeness.nonlinearity > FORMLESS or motion.closeness.skill > 2 * SKILL)
    )


cdef inline bint is_smooth(const Evidence* evidence) noexcept nogil:
    """The errors of sampling a cycle are smooth too, so the motion must exceed them."""
    cdef const Motion* motion = &evidence.motion
    cdef bint together = motion.closeness.separation < sqrt(SEPARATION)
    return motion.order.bend < (ROUGH if together else SMOOTH) and not evidence.near_miss and (
        min(evidence.motion.nearest.scatter.whole, NOISY) > evidence.error
    )


cdef inline bint is_predictable(const Evidence* evidence) noexcept nogil:
    cdef const Motion* motion = &evidence.motion
    return (
        PREDICTABLE * motion.forecast < min(motion.order.closest, evidence.best_fold)
        and evidence.error < NOISY and evidence.best_fold > BETTER * FAINT
        and not evidence.near_miss and evidence.returns >= ENOUGH
    )


cdef bint is_stationary(const Motion* motion) noexcept nogil:
    """A drift, or a spiral, is as smooth as a torus."""
    cdef Course course = course_of(&motion.trend)
    return (
        not motion.nearest.late and motion.change.drift < DRIFT and course != VANISHES
        and not motion.lasting * STATIONARY * STATIONARY < 1
        and fabs(log(motion.change.growth)) < log(STATIONARY) * (2 if course == LEVELS_OFF else 1)
    )


cdef inline bint is_formless(const Evidence* evidence) noexcept nogil:
    cdef const Motion* motion = &evidence.motion
    cdef double margin = 1 + (FORMLESS - 1) * sqrt(ENOUGH / evidence.returns)
    return (
        motion.order.bend > ROUGH
        and not min(motion.closeness.skill, motion.closeness.nonlinearity) > FORMLESS
        and motion.step < FORMLESS * motion.order.closest
        and motion.nearest.scatter.whole < margin * motion.finest
    )


cdef inline bint is_hidden(const Evidence* evidence) noexcept nogil:
    """Whether a fold has seen a structure for which the returns are too inexact."""
    cdef const Cycle* cycle = &evidence.motion.nearest
    return cycle.scatter.whole < BETTER * evidence.error and cycle.misfit > BETTER


cdef bint is_noisy_cycle(const Evidence* evidence) noexcept nogil:
    """Fewer returns will do where the samples are rough enough to account for the scatter."""
    cdef const Cycle* cycle = &evidence.motion.nearest
    if not cycle.scatter.whole < NOISY or by_chance(cycle) or cycle.lag <= evidence.discrete:
        return False
    if fabs(log(evidence.motion.creep.growth)) > log(CLEAR_CHANGE) or is_hidden(evidence):
        return False
    if evidence.rougher > KINKED and evidence.roughness < FAINT and not is_coarse(evidence) and (
        cycle.scatter.whole < SOLVER_ERROR * evidence.roughness
    ):
        return evidence.motion.order.bend > ROUGH
    if evidence.returns >= ENOUGH:
        return is_formless(evidence)
    return (
        may_be_noise(evidence) and not evidence.discrete and evidence.returns > 3 * cycle.lag
        and evidence.motion.order.bend > SMOOTH and not is_coarse(evidence)
        and not evidence.motion.closeness.skill > FORMLESS
    )


cdef bint is_irregular(const Evidence* evidence) noexcept nogil:
    return (
        is_formless(evidence) and evidence.returns >= 2 * ENOUGH
        and evidence.motion.nearest.scatter.whole > 2 * NOISY
    )


cdef inline bint is_coarse(const Evidence* evidence) noexcept nogil:
    return not evidence.discrete and evidence.time_scale < POINTS
