"""Whether answers agree with each other, which needs no truth."""

from collections import defaultdict

from . import runs
from .batches import answers
from .conditions import DEGRADING, under
from .scoring import CHANGES, change
from .systems import of_kind
from .tables import print_shares


def print_consistency(systems, seed):
    longer, degraded = [], defaultdict(list)
    for system in of_kind(systems, "flow", "delay", "map"):
        whole = runs.fourfold(system, seed)
        quarters = [run._replace(x=run.x[: system.samples]) for run in whole]
        for first, later in zip(answers(quarters), answers(whole), strict=True):
            if first.settled:
                longer.append((first.regime, change(first, later)))

        clean = runs.clean(system, seed)
        before = answers(clean)
        for label in DEGRADING:
            changed = {i: new for i, run in enumerate(clean) if (new := under(label, run, seed))}
            for index, after in zip(changed, answers(list(changed.values())), strict=True):
                degraded[label].append(change(before[index], after))

    print(f"Settled answers at four times the length, for one run in {runs.FOURFOLD_STRIDE}:\n")
    print_shares("Answer", CHANGES, longer)
    print("Decided answers on clean runs, under each condition:\n")
    print_shares("Condition", CHANGES, ((k, c) for k, some in degraded.items() for c in some))
