# Every threshold by which a regime is decided. Sizes are root mean squares, as shares of the range,
# or of the mean interval between returns. measure/sizes.pxd has how much is looked at.
#
# They are public so that `python -m benchmarks.regimes --only thresholds` can change each one, and
# print what that costs. Nothing else writes to them.

# --- Comparing two numbers
# Two scatters of one cause differ by less than this factor.
cdef public double ALIKE = 1.3
# From this factor on, one fit is plainly better than another.
cdef public double BETTER = 3
# Errors by which a number must stand out to be more than chance.
cdef public double SURE = 3
# Returns that it takes to say that they show no order.
cdef public double ENOUGH = 30

# --- Rest and growth
# First samples that do not count towards a run's range: an impulsive start can be of any size.
cdef public double START_UP = 4
# The distance from an attractor that a plot no longer shows. Loose solvers hover within it.
cdef public double SETTLED = 1e-3
# A solver drains less than this share from an undamped swing.
cdef public double LEAST_CHANGE = 0.015
# The factor by which an amplitude must change over a short stretch for that to be no passing mood.
cdef public double CLEAR_CHANGE = 4
# The share of a trend's pace that must remain at amplitude 0, to tell on which side of a
# bifurcation it is.
cdef public double DECISIVE = 0.1
# A final calm stretch over any earlier one. Chaos and slow cycles leave their calms again.
cdef public double LONGER = 3
# The growth over the second half from which an exponential one is not expected to saturate.
cdef public double EXPLOSIVE = 100
# The share by which the power of a growth may fall and still count as lasting.
cdef public double STEADY = 0.15

# --- Returns
# The swing of a large oscillation: above a shoulder, and below a spike that is barely caught.
cdef public double LARGE = 0.2
# The least swing that can make a return, for a run whose order is in its small waves.
cdef public double SMALL = 0.025
# A step over the samples' roughness, from which they are interpolated. A jump has 3.
cdef public double RESOLVED = 20
# A neuron's drop over the two steps after it. That of a decay is about 1.
cdef public double RESET = 5

# --- A solver's errors
# A flow's residual that means nothing. Solvers at a tolerance of 1e-6 usually leave less...
cdef public double NEGLIGIBLE = 1e-4
# ...and up to this at sharp turns, where their errors can look like a torus or like chaos.
cdef public double FAINT = 5e-4
# A solver's kinks make every other sample at least so much rougher than all, and noise does not...
cdef public double KINKED = 4
# ...and at most so much. Beyond this, the roughness is that of a smooth signal's overtones.
cdef public double OVERTONES = 30
# The most by which a solver's kinks make some parts of a cycle rougher than others.
cdef public double PATCHY = 200
# Roughnesses to which the errors of the steps, or the kicks of a random force, add up in a cycle.
cdef public double BUILD_UP = 3000
# The most that is put down to a solver before longer periods have had their try.
cdef public double SOLVER_ERROR = 0.01

# --- Cycles
# Periods that it takes to tell noise, or a solver's error, from a slow change.
cdef public double REPEATS = 3
# The most that a noisy cycle scatters, and the largest error of returns that can show a torus.
cdef public double NOISY = 0.04
# The largest score of a residual without structure. White noise has 1.
cdef public double WHITE = 3
# The factor by which twice the knots must shrink a residual. Fitting noise gains less.
cdef public double GAIN = 1.1
# Estimated errors by which returns may scatter and still be worth the time of a fold.
cdef public double HOPELESS = 10
# The largest share of tori that would come as close to so long a cycle.
cdef public double CHANCE = 0.006
# The distance beyond which no cycle is extrapolated.
cdef public double FAR = 0.25
# In cycles over the run, between two periods that are locked.
cdef public double SLIP = 0.03

# --- Tori and chaos
# A lesser bend is that of a motion along a torus. Chaos and noise have between 1 and 2.
cdef public double SMOOTH = 0.7
# The factor by which a torus's linear forecast beats every cycle and every fixed lag.
cdef public double PREDICTABLE = 8
# The factor by which neighbours foretell chaos better than a fixed lag. Noise has about 1.
cdef public double SKILL = 1.8
# The factor by which they then part. On a torus they stay together.
cdef public double SEPARATION = 2
