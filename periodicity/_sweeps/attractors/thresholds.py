"""The numbers that decide what an attractor is.

Distances are in the units of `Space`, in which all attractors together span about 1.
`python -m benchmarks.attractors --thresholds` shows what each costs at half and twice its value.
"""

MARGIN = 3.0
"""A run lies on an outline if it is at most this many times as far from it as its founder is."""
DRIFT = 2.0
"""A run still drifts if it is this many times as far from its distant as from its recent past."""
SHARP = 0.003
"""Runs that the strict test has proven count as one within this distance. Solvers differ a bit."""
ARRIVED = 0.01
"""Other runs count as one within this distance, since they may still be closing in."""

TRAVEL = 0.1
"""The share of the usual way from start to end that counts towards a variable's unit. Without it,
a variable that ends at one value in all runs would be measured in its rounding errors."""
ACCURACY = 1e-3
"""The share of a variable's size that counts towards its unit, for one that never moves."""
QUIET = 30.0
"""How many times its noise counts towards a variable's unit, so that noise drowns no other."""

STAY = 1 / 3
"""The share of a run that must trace a torus or chaos, to show that runs can leave it."""
AFAR = 10.0
"""A run has left a fixed point or a cycle once it is this many times its tolerance away."""
FEW = 0.25
"""Exceptional starts make up less than this share of all. More were probably meant."""

CROWD = 8.0
"""So many attractors in a row, or so many that attract nothing, are a continuum."""
ADJACENT = 0.05
"""Attractors are in a row if each is within this distance of the next."""

LEAP = 5.0
"""A branch ends where its next step would be this many times as long as the steps beside it..."""
NEARBY = 0.1
"""...and longer than this. It is also how far a branch may have moved while no start reached it."""
