"""Fig. 11: the mean field of 10,000 FitzHugh–Nagumo units, and their whole state.

The paper leaves the parameters to arXiv:1602.02177, which we did not consult, so these are ours.
A stronger coupling, up to 0.195, does not break the wave, so another `a` does that, at a time that
may depend on the machine's rounding. The stored simulation takes 160 MB.
"""

import time
import tracemalloc

import numpy as np

import periodicity
from benchmarks.paper.figures import panels
from benchmarks.paper.small_world import SIDE, Network
from benchmarks.paper.tools import Finding, bare_test, cached
from benchmarks.paper.transient import SIGMA, examine
from periodicity.examples._fitzhugh_nagumo import A

SEED = 0
COUPLING = 0.128
DURATION = 8000
KEPT = 1000  # the last samples, of which the whole state is stored
ALLOWANCES = np.geomspace(1e-6, 10**-2.2, 20)
EXCERPTS = {"approach": slice(2500, 5000), "final state": slice(5500, 8000)}
RESTLESS_A = -0.033  # at which the wave breaks up
RESTLESS_DURATION = 5500
EPISODE = slice(600, 4600)


@cached
def breaking_wave(seed, k, a, duration):
    return np.array([state[0].mean() for state in Network(seed, k, a).evolve(duration)])


@cached
def wave(seed, k, duration, kept):
    network = Network(seed, k)
    fields = [("mean", float, duration), ("states", float, (*network.state.shape, kept))]
    record = np.zeros((), fields)
    for i, state in enumerate(network.evolve(duration)):
        record["mean"][i] = state[0].mean()
        if i >= duration - kept:
            record["states"][..., i - duration] = state
    return record


def joint_test(series):
    """Test all series together on one thread, and say with what result and at what cost."""
    options = {"sigma": SIGMA, "joint": True, "workers": 1, "progress": False}
    start = time.process_time()
    result = periodicity.test(series, **options)
    seconds = time.process_time() - start
    tracemalloc.start()  # It slows the call down, so it gets one of its own.
    periodicity.test(series, **options)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    verdict = result.status.replace("_", " ")
    if result.period > 0:
        verdict += f" with {result.period_lower:g} to {result.period_upper:g}"
    return result, f"{verdict}, in {seconds:.1f} s and {peak / 1e6:.0f} MB"


def draw(breaking, mean, last):
    figure, axes = panels(2, 2, height=4.8, width_ratios=(3.5, 1))
    (top, corner), (bottom, snapshot) = axes
    rows = ((top, breaking, {"episode": EPISODE}), (bottom, mean, EXCERPTS))
    for ax, series, excerpts in rows:
        ax.plot(series, "k", linewidth=0.5)
        ax.set(ylabel="mean of x", xlim=(0, len(series)))
        for colour, (name, excerpt) in zip(("C1", "C0"), excerpts.items(), strict=False):
            ax.axvspan(excerpt.start, excerpt.stop, color=colour, alpha=0.25, label=name)
        ax.legend(loc="upper center", ncols=2)
    top.set_title(f"a = {RESTLESS_A}", loc="left")
    bottom.set_title(f"a = {A}", loc="left")
    bottom.set(xlabel="time", ylim=(0.02, 0.055))
    snapshot.imshow(last.reshape(SIDE, SIDE))
    snapshot.set(title="x at the end", xticks=[], yticks=[])
    corner.remove()
    return figure


def passes(verdict):
    return "passes" if verdict else "rejects"


def only_folding_rejects(statement, excerpt):
    marker, folding, needed = examine(excerpt)
    measured = f"Marker test {passes(marker)}, folding {passes(folding)}"
    measured += (
        " at every allowance tried" if np.isnan(needed) else f"; least allowance {needed:.1g}"
    )
    return Finding(statement, measured, marker and not folding)


def run():
    breaking = breaking_wave(SEED, COUPLING, RESTLESS_A, RESTLESS_DURATION)
    record = wave(SEED, COUPLING, DURATION, KEPT)
    mean, states = record["mean"], record["states"]

    final = mean[EXCERPTS["final state"]]
    lasting = periodicity.marker_test(final - final.mean()).periodic
    periods = np.array([bare_test(final, sigma).period for sigma in ALLOWANCES])
    found = periods[periods > 0]

    series = states.reshape(-1, KEPT)
    whole, of_all = joint_test(series)
    complies = bare_test(series, SIGMA, progress=False).periodic
    _, of_most = joint_test(series[complies])
    return draw(breaking, mean, states[0, :, -1]), [
        only_folding_rejects("Only folding rejects an episode that ends", breaking[EPISODE]),
        only_folding_rejects(
            "The same for an approach that looks periodic", mean[EXCERPTS["approach"]]
        ),
        Finding(
            "The marker test passes a lasting wave, whose period is about 388",
            f"It {passes(lasting)}; folding gives {np.median(found):.0f}",
            lasting and abs(np.median(found) / 388 - 1) < 0.05,
        ),
        Finding(
            "Folding passes it at allowances from about 1e-6 to 6e-3",
            f"At {found.size} of {ALLOWANCES.size} in that range",
            found.size == ALLOWANCES.size,
        ),
        Finding(
            "That wave is periodic; the paper tests only its mean",
            f"All {len(series):,} series jointly: {of_all}. The {complies.sum():,} that comply"
            f" alone: {of_most}",
            whole.periodic,
        ),
    ]
