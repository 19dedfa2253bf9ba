"""From a solver's uneven steps to even samples.

`stamps` finds a run's order, events and gaps, and `joins` its own stamps among those of others.
`grid` chooses the step from the stamps, and asks `peaks` where they are not enough. `splines`
interpolates, with the curves of `cubics`. `solutions` applies them to a list of runs, and
`recording` to one run that arrives in pieces. `dense` evaluates a solver's own curves.
"""
