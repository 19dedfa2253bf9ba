"""Compare `periodicity.compat` with PyPI's ``periodicitytest``, both as black boxes.

    python -m benchmarks.compat_agreement PEER_PYTHON

PEER_PYTHON is the interpreter of an environment that holds the old package. Where the two differ
on a small series, the slow oracle of the tests says which follows the definitions.
"""

import argparse
import json
import subprocess
import tempfile
import warnings
from pathlib import Path

import numpy as np

from periodicity.compat import periodicitytest
from tests import oracle

PEER_SCRIPT = """
import json, sys, warnings
import numpy as np
from periodicitytest import periodicitytest

warnings.simplefilter("ignore")
with np.load(sys.argv[1]) as series:
    calls = zip(series.values(), json.load(sys.stdin))
    json.dump([periodicitytest(x, *options) for x, options in calls], sys.stdout)
"""
LONGEST_FOR_THE_ORACLE = 40


def wave(rng, n):
    """Return a periodic function of one to three harmonics, sampled at n points."""
    phase = 2 * np.pi * np.arange(n) / rng.uniform(2.1, max(n / 2, 3))
    harmonics = range(1, rng.integers(2, 5))
    return sum(rng.uniform(0.2, 1) * np.sin(k * phase + rng.uniform(0, 7)) for k in harmonics)


def small_case(rng, sigma, n=None):
    n = n or int(rng.integers(4, LONGEST_FOR_THE_ORACLE + 1))
    x = [
        wave(rng, n),
        wave(rng, n) + rng.uniform(-0.05, 0.05, n),
        np.round(2 * wave(rng, n)),
        np.resize(rng.integers(0, 4, rng.integers(1, 8)), n).astype(float),
        rng.normal(size=n),
    ][rng.integers(5)]
    return x, int(rng.choice([0, 0, n - 1, rng.integers(1, n + 3)])), sigma


def medium_case(rng):
    n = int(rng.integers(100, 3000))
    noise = float(rng.choice([0, 1e-3]))
    return wave(rng, n) + rng.uniform(-noise, noise, n), 0, float(rng.choice([0, 2 * noise]))


def case_with_nan(rng):
    x = wave(rng, 200)
    x[rng.integers(1, 199)] = np.nan
    return x, 0, 0.0


def families(rng):
    # On a sine of 10⁷ samples the old code runs for minutes.
    long_sines = [
        (n, period) for n in (10**5, 10**6, 3 * 10**6) for period in (np.e**2, 287.1234567)
    ]
    return {
        "3 samples": [small_case(rng, 0.0, n=3) for _ in range(100)],
        "4 to 40 samples, σ = 0": [small_case(rng, 0.0) for _ in range(2500)],
        "4 to 40 samples, σ > 0": [
            small_case(rng, float(rng.choice([0.01, 0.1, 0.5]))) for _ in range(2500)
        ],
        "100 to 3,000 samples": [medium_case(rng) for _ in range(500)],
        "Sines of 10⁵ to 3·10⁶ samples": [
            (np.sin(2 * np.pi * np.arange(n) / period), 0, 0.0) for n, period in long_sines
        ],
        "One NaN inside 200 samples": [case_with_nan(rng) for _ in range(200)],
    }


def ask_peer(python, cases):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "series.npz")
        np.savez(path, *(x for x, *_ in cases))
        options = json.dumps([options for _, *options in cases])
        command = [python, "-c", PEER_SCRIPT, path]
        done = subprocess.run(command, input=options, stdout=subprocess.PIPE, text=True, check=True)
    return [
        tuple(tuple(part) if isinstance(part, list) else part for part in answer)
        for answer in json.loads(done.stdout)
    ]


def follows_definitions(answer, x, max_tau, sigma):
    span = len(x) - 1
    longest = min(max(max_tau, 3), span) if max_tau else span // 2
    found = answer[1] if answer[0] else None
    return found == oracle.first_interval([x], sigma, longest)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("peer", metavar="PEER_PYTHON")
    parser.add_argument("--list", action="store_true", help="print the cases that differ")
    args = parser.parse_args()
    warnings.filterwarnings("ignore", "max_tau")

    print("| Series | Cases | Differ | In the verdict | Oracle sides with ours | With the old |")
    print("|---|--:|--:|--:|--:|--:|")
    listing = []
    for name, cases in families(np.random.default_rng(0)).items():
        answers = zip(cases, ask_peer(args.peer, cases), strict=True)
        differing = [(c, ours, old) for c, old in answers if (ours := periodicitytest(*c)) != old]
        verdicts = sum(ours[0] != old[0] for _, ours, old in differing)
        sides = ["–", "–"]
        if all(len(x) <= LONGEST_FOR_THE_ORACLE for x, *_ in cases):
            sides = [sum(follows_definitions(d[i], *d[0]) for d in differing) for i in (1, 2)]
        print(
            f"| {name} | {len(cases)} | {len(differing)} | {verdicts} | {sides[0]} | {sides[1]} |"
        )
        listing += differing
    if args.list:
        for (x, max_tau, sigma), ours, old in listing:
            print(
                f"n={len(x)} {max_tau=} {sigma=} ours={ours[:2]} old={old[:2]} x={x[:8].round(2)}"
            )


if __name__ == "__main__":
    main()
