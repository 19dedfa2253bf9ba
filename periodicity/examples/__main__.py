"""Simulate the example sweep, test it and print the results."""

from itertools import groupby

import xarray as xr

from periodicity.examples import fitzhugh_nagumo


def regimes(results: xr.Dataset) -> str:
    """Tabulate results along ``k``, one row for each run of equal status and peaks."""
    rows = [("coupling k", "status", "peaks", "period")]
    points = (results.isel(k=index) for index in range(results.sizes["k"]))
    for (status, peaks), run in groupby(points, lambda p: (p.status.item(), p.peaks.item())):
        couplings, periods = zip(*((p.k.item(), p.period.item()) for p in run), strict=True)
        found = (str(peaks), _span(periods, ".2f")) if peaks else ("", "")
        rows.append((_span(couplings, ".3f"), status, *found))
    return "\n".join("{:<16}{:<17}{:>5}  {}".format(*row).rstrip() for row in rows)


def _span(values: tuple[float, ...], spec: str) -> str:
    lowest, highest = format(min(values), spec), format(max(values), spec)
    return lowest if lowest == highest else f"{lowest} to {highest}"


def main() -> None:
    """Run the example."""
    print("Simulating two coupled FitzHugh-Nagumo units, which takes a few seconds ...", flush=True)
    results = fitzhugh_nagumo().x.periodicity.classify(dim="time", sigma=1e-5)
    print(f"\n{regimes(results)}\n")
    published = results.sel(k=0.17)
    print(
        f"At k = 0.17 the period is between {published.period_lower.item():.3f}"
        f" and {published.period_upper.item():.3f}; the paper has about 287."
    )


if __name__ == "__main__":
    main()
