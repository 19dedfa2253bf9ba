"""Runs that an outer join has put on one time axis, each with NaN at the stamps of the others."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from periodicity._engine.messages import Either, Message, warn


def are_joined(known: Iterable[NDArray[np.bool_]]) -> bool:
    """Whether the series share out the stamps: each belongs to some run, and most to only one.

    Every array tells where its series, along the last axis, have a value. Series with the same
    stamps are one run. One that has them all was computed after the join.
    """
    rows = (row for array in known for row in array[~array.all(axis=-1)])
    runs = {np.packbits(row).tobytes(): row for row in rows}
    owners = np.asarray(sum(runs.values()))
    return bool(owners.all() and np.mean(owners == 1) > 0.5)


def warn_of_holes(is_known: NDArray[np.bool_]) -> None:
    """Say what to do about series that may stem from a join, but were not taken for one."""
    if is_known.all():
        return
    holes = np.sum(is_known[..., 1:] & ~is_known[..., :-1], axis=-1) + is_known[..., 0] - 1
    if (holes > 1).any():  # A single hole is rather a failure of the simulation.
        remedy = Either(
            "give each run its own: "
            "x.assign_coords(t=x.time.where(x.notnull())).periodicity.resample(time='t')",
            "store each run in a file of its own",
        )
        cause = "If an outer join put NaN at the times of other runs, "
        warn(Message("a series is NaN in several places, which makes it invalid. ", cause, remedy))
