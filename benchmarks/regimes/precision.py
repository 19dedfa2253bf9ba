"""How precise the periods, rates and frequencies are."""

import numpy as np

import periodicity
from benchmarks.accuracy.__main__ import print_table

from . import runs
from .batches import answered
from .scoring import has_period, options_for
from .systems import of_kind
from .tables import share

LONGEST = 20_000  # samples of the flows that get further runs; longer ones would take minutes


def named_rightly(some_runs, regime):
    pairs = answered([run for run in some_runs if run.truth.regime == regime])
    return [(run.truth, found) for run, found in pairs if found.regime == regime]


def print_numbers(systems, seed):
    accurate = runs.all_clean(systems, seed)
    rest, chaos = named_rightly(accurate, "fixed_point"), named_rightly(accurate, "chaotic")
    cycles = [run for run in accurate if run.truth.regime == "periodic"]
    flows = [s for s in of_kind(systems, "flow") if s.samples <= LONGEST and not s.conservative]
    loose = [r for s in flows for r in runs.by_scipy(s, seed, None) if r.truth.regime == "periodic"]
    strict = [periodicity.test(run.x, transient="auto", **options_for(run)) for run in loose]
    neurons = [r for s in of_kind(systems, "neuron") for r in runs.neurons(s, seed) if r.spikes]
    unforced = [system for system in flows if not (system.forcing or system.hidden_drive)]
    sixty = [run for system in unforced for run in runs.sixty_cycles(system, seed)]
    errors = np.array([abs(f.period / run.truth.period - 1) for run, f in answered(sixty)])
    errors[np.isnan(errors)] = np.inf
    hits = {
        "Period within 2%": (has_period(run, f.period) for run, f in answered(cycles)),
        "The same at `solve_ivp`’s default tolerance": (
            has_period(run, f.period) for run, f in answered(loose)
        ),
        "The same from `test`, periodic or nearly": (
            has_period(run, result.period) for run, result in zip(loose, strict, strict=True)
        ),
        "Fixed-step neurons: period and spikes per burst": (
            has_period(run, f.period) and f.cycles == run.spikes for run, f in answered(neurons)
        ),
        "Period within 1e-9, from 60 accurate cycles": errors < 1e-9,
        "Decay rate within 5%": (abs(f.rate / truth.rate - 1) < 0.05 for truth, f in rest),
        "Ring-down frequency within 1%": (
            abs(f.frequency / truth.frequency - 1) < 0.01 for truth, f in rest if truth.frequency
        ),
        "Lyapunov exponent within a factor of 2": (
            0.5 < f.rate / truth.rate < 2 for truth, f in chaos
        ),
    }
    print_table(["Number", "Runs"], [(name, share(values)) for name, values in hits.items()])
    print(f"The period's error from 60 cycles: median {np.median(errors):.0e},", end=" ")
    print(f"largest {errors.max():.0e}.\n")
