# All that the table knows about one point of a sweep. Times are in samples, and sizes are shares of
# the range. A costly number is measured only when a row asks for it, and is NaN or 0 until then.

from libc.stdint cimport int64_t

from ..measure.records cimport Change, Closeness, Fit, Forecast, Order, Scatter, Trend
from ..measure.sizes cimport STRETCHES
from ..verdict.api cimport Status


# How one member ends.
cdef struct Ending:
    double size  # half the range of the judged part, in the member's units
    double reference  # the same for the run, to which its rest is compared
    double span  # and for all of it, with its first samples
    double allowance  # half of it, in the same units
    double left  # half the range of the last eighth, in the same units
    double shrinkage  # the whole run's range, over that of the last eighth
    double growth  # the same, over that of the first half
    # Of the time, as which the range so far grows from 1/4 of the run to 1/2, 3/4, 7/8 and its end.
    double powers[STRETCHES + 1]
    bint escapes  # whether it ends further from 0 than it has ever been
    bint cut_short  # by an overflow, or by a solver that gave up, while at its extreme
    bint revived  # whether it has left a quiet spell that was nearly as long as the last
    double fading  # the least factor by which the range shrinks from one quarter to the next
    double stirring  # the factor by which the last three eighths grow, one after the other
    Trend envelope  # of the judged part
    Trend late  # of a shorter stretch, or of the whole run: the first that clearly vanishes
    int64_t since  # the start of that one
    Fit level  # of a constant to the last stretch
    double rounding  # of those samples
    double skill  # with which a map's neighbours foretell them


# One candidate for a cycle, on one stretch of the run.
cdef struct Cycle:
    int64_t lag  # returns in a period
    int64_t first  # return of the stretch
    bint late  # whether that starts after the judged part does
    bint strict  # whether the period is the strict test's
    bint fraction  # whether it is a whole fraction of that
    double period
    Scatter scatter
    double repeats  # periods in the stretch
    bint mostly_repeats  # whether most of a neuron's samples do, closely
    double calming  # the scatter of the judged part, over that
    double chance  # the share of tori that come as close to it
    bint lingered  # whether an earlier stretch was as regular, and nearly as long
    Trend trend  # of the differences from one period to the next
    bint creeps  # whether those are steady, as along a torus beside a resonance
    double lasting  # the least growth of the scatter about a fraction of it, from half to half
    double distance  # from the cycle at which they point
    Fit fit  # of the channel that it explains worst
    double misfit  # that one's structure, over what noise, rounding or a solver accounts for


# The returns of a run that has no plain cycle.
cdef struct Motion:
    Cycle nearest  # the cycle about which they scatter
    Change creep  # about that
    Change change  # about their mean
    double lasting  # the same growth, from a quarter of the run on
    Trend trend  # of the differences between successive ones
    Order order
    double recurrence  # the distance between the last few and the earlier ones most like them
    double finest  # the least scatter about a longer cycle
    double step  # the deviation between returns one period of the nearest cycle apart, or two
    Closeness closeness
    double foresight  # the skill for a flow's next extremum, where whole returns show too little
    Forecast forecast


cdef struct Evidence:
    bint discrete
    Status status  # of the strict test
    double strict_period
    Ending ending  # of the leading member
    # The state of the members that move:
    double allowance, rounding  # of its leading channel
    # That channel's texture, from here to the time scale:
    double deviation
    double roughness  # of the samples
    double rougher  # the same for every other sample, over that. White noise has 1
    double patchiness  # of that roughness along an oscillation; 0 unless it may be that of kinks
    double time_scale  # the period of a sine that is as steep
    int64_t returns  # in which order is sought
    double error  # estimated, of one return
    bint resets  # whether each return is a spike that ends in a reset
    bint clocked  # whether resets fall on the steps of a clock, so that most land alike
    Cycle cycle  # the last that was tried
    bint near_miss  # whether a cycle that did not stand came closer than a torus would
    double best_fold  # the least residual of a fold; 0 if one was too sharp for its points
    Motion motion
