# Every threshold by which a regime is decided. Sizes are root mean squares, as shares of the range,
# or of the mean interval between returns. measure/sizes.pxd has how much is looked at.
#
# They are public so that `python -m benchmarks.regimes --only thresholds` can change each one, and
# print what that costs. Nothing else writes to them.

# --- Rest and growth
# First samples that do not count towards a run's range: an impulsive start can be of any size.
cdef public double START_UP = 4
# What is left of a run at rest, as a share of that range. Loose solvers hover within this.
cdef public double DIED_DOWN = 1e-3
# The factor by which an amplitude must change for that to be no passing mood.
cdef public double CLEAR_CHANGE = 4
# The factor by which a range must shrink in each quarter of the run to be fading.
cdef public double FADING = 1.02
# The growth over the second half from which an exponential one is not expected to saturate.
cdef public double EXPLOSIVE = 100
# The share by which the power of a growth may fall and still count as lasting.
cdef public double STEADY = 0.15

# --- Trends of an amplitude
# Standard errors by which a trend must stand out.
cdef public double SURE = 3
# A solver drains less than this share from an undamped swing.
cdef public double LEAST_CHANGE = 0.01
# The share of a trend's pace that must remain at amplitude 0, to tell on which side of a
# bifurcation it is.
cdef public double DECISIVE = 0.1
# A final calm stretch over any earlier one. Chaos and slow cycles leave their calms again.
cdef public double LONGER = 3

# --- Returns
# The swing of a large oscillation: above a shoulder, and below a spike that is barely caught.
cdef public double LARGE = 0.2
# The least swing that can make a return, for a run whose order is in its small waves.
cdef public double SMALL = 0.05
# A step over the samples' roughness, from which they are interpolated. A jump has 3.
cdef public double RESOLVED = 20
# A neuron's drop over the two steps after it. That of a decay is about 1.
cdef public double RESET = 5
# Estimated errors by which resets may scatter, since a fixed step finds each one late.
cdef public double JITTER = 3

# --- Cycles
# A flow's residual that means nothing. Solvers at a tolerance of 1e-6 usually leave less...
cdef public double NEGLIGIBLE = 1e-4
# ...and up to this where the equations have kinks. Such errors can look like tori or chaos.
cdef public double FAINT = 5e-4
# A solver's kinks make every other sample at least so much rougher than all, and noise does not...
cdef public double KINKED = 4
# ...and at most so much. Beyond this, the roughness is that of a smooth signal's overtones.
cdef public double OVERTONES = 30
# Kinks to which the errors of a solver's steps add up over a cycle...
cdef public double SOLVER_ERROR = 3000
# ...and the most that is put down to them.
cdef public double MOST_SOLVER_ERROR = 0.01
# The most that a noisy cycle scatters.
cdef public double NOISY = 0.05
# The largest score of a residual without structure. White noise has 1.
cdef public double WHITE = 3
# The factor by which twice the knots must shrink a residual. Fitting noise gains less.
cdef public double GAIN = 1.1
# The share of the samples' deviation that a cycle may leave.
cdef public double UNEXPLAINED = 0.25
# Estimated errors by which returns may scatter and still be folded. This only saves time.
cdef public double HOPELESS = 10
# The factor by which a longer period must beat a shorter one.
cdef public double BETTER = 2
# The largest share of tori that would come as close to so long a cycle.
cdef public double CHANCE = 0.02
# The distance beyond which no cycle is extrapolated.
cdef public double FAR = 0.25
# The distance from an attractor that a plot no longer shows.
cdef public double SETTLED = 1e-3
# In cycles over the run, between two periods that are locked.
cdef public double SLIP = 0.03

# --- Tori and chaos
# A lesser bend is that of a steady creep, as along a torus beside a resonance.
cdef public double CREEPING = 0.3
# A lesser one is that of a torus...
cdef public double SMOOTH = 0.7
# ...and up to here it may be, if neighbours stay together. A random walk has √2.
cdef public double ROUGH = 1
# The factor by which a torus's linear forecast beats every cycle.
cdef public double PREDICTABLE = 8
# The halves' means apart, in scatters, from which a run drifts. A straight drift gives √3.
cdef public double DRIFT = 1.2
# The factor by which the scatters of a torus's halves may differ.
cdef public double STATIONARY = 1.3
# The factor by which neighbours foretell chaos better than a fixed lag. Noise has about 1.
cdef public double SKILL = 1.7
# The factor by which they then part.
cdef public double SEPARATION = 2.5
# No other lag, and no neighbour, beats the cycle's by this factor if the scatter is formless.
cdef public double FORMLESS = 1.3
# Returns or samples that it takes to say that they show no order.
cdef public double ENOUGH = 30
