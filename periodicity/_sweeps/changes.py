"""The changes along one line of runs, and their kinds. docs/transitions.md explains them."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from periodicity._engine.description import REGIMES
from periodicity._sweeps.jumps import Levels, jumps_of_levels, jumps_of_periods
from periodicity._sweeps.lines import Line
from periodicity._sweeps.rhythms import Rhythms
from periodicity._xarray.steps import in_numbers

SIMULATED = "simulated"
"""The field that only the result of `explore` has."""

_DECIDED = tuple(regime for regime in REGIMES if regime not in ("undecided", "invalid"))
_PROVEN = ("periodic", "constant")
# The levels of chaos are only those that the run happened to visit.
WITH_SHARP_LEVELS = ("fixed_point", "periodic", "quasiperiodic")


class State(NamedTuple):
    """What stays the same between two transitions, unless they are jumps."""

    regime: str
    cycles: int
    beats: int

    @classmethod
    def of(cls, regime: str, cycles: int, beats: int) -> State:
        # Whether chaos is recognised as such depends on the length of the run.
        return cls("chaotic" if regime == "irregular" else regime, cycles, beats)


class Run(NamedTuple):
    position: int
    place: float
    state: State
    name: str
    period: float
    settled: bool
    proven: bool
    twins: tuple[int, ...] = ()
    """The positions of other runs with the same value of the parameter, and the same state."""


class Change(NamedTuple):
    before: Run
    after: Run
    kind: str


class Runs:
    """The runs of a description along one dimension. Each field has one entry for each."""

    def __init__(
        self, attrs: Mapping[Any, Any], fields: Mapping[str, NDArray[Any]], levels: Sequence[Levels]
    ) -> None:
        self._rhythms = rhythms = Rhythms(attrs, fields)
        self._levels, self._has_angles = levels, "wrap" in attrs
        proven = np.isin(fields["status"].astype(str), _PROVEN)
        self._periods = np.where(rhythms.regime == "periodic", in_numbers(fields["period"]), np.nan)
        self._is_explored = SIMULATED in fields
        self._is_skipped = fields.get(SIMULATED, np.ones(len(proven))) == 0
        columns = rhythms.regime, rhythms.cycles, rhythms.beats, self._periods
        self._rows = list(
            zip(*(c.tolist() for c in (*columns, fields["settled"], proven)), strict=True)
        )

    def changes(self, line: Line) -> list[Change]:
        runs = _without_flicker(list(self._decided(line)))
        jumps = [] if line.places is None else self._jumps(runs)
        if self._is_explored and line.places is not None:  # Skipped cells may hide a steep branch.
            skipped = line.places[self._is_skipped[line.runs[line.starts]]]
            passed = np.searchsorted(skipped, [run.place for run in runs])
            jumps = [(i, j) for i, j in jumps if passed[i] == passed[j]]
        kinds = {
            (i, i + 1): self._kind(before, after, (i, i + 1) in jumps)
            for i, (before, after) in enumerate(itertools.pairwise(runs))
            if before.state != after.state
        }
        for i, j in jumps:
            if not any(i < end and start < j for start, end in kinds):  # One row tells a change.
                kinds[i, j] = "jump"
        changes = []
        for (i, j), kind in sorted(kinds.items()):
            before, after = runs[i], runs[j]
            if self._is_explored:  # Its runs were unsettled to the end of `max_time`.
                before, after = _first_settled(runs, i, -1), _first_settled(runs, j, 1)
            changes.append(Change(before, after, kind))
        return changes

    def _decided(self, line: Line) -> Iterator[Run]:
        """Yield a run for each value of the parameter, unless its runs disagree."""
        places = np.arange(len(line.starts)) if line.places is None else line.places
        positions, ends = line.runs.tolist(), [*line.starts.tolist(), len(line.runs)]
        for place, (start, stop) in zip(places.tolist(), itertools.pairwise(ends), strict=True):
            runs = [self._run(p, place) for p in positions[start:stop] if not self._is_skipped[p]]
            runs = [run for run in runs if run.state.regime in _DECIDED]
            if len(runs) == 1:
                yield runs[0]
            elif len({run.state for run in runs}) == 1:
                best, *others = sorted(runs, key=lambda run: (not run.settled, not run.proven))
                yield best._replace(twins=tuple(run.position for run in others))

    def _run(self, position: int, place: float) -> Run:
        regime, cycles, beats, *rest = self._rows[position]
        name = f"periodic ({self._rhythms.name(cycles, beats)})" if regime == "periodic" else regime
        return Run(position, place, State.of(regime, cycles, beats), name, *rest)

    def _jumps(self, runs: list[Run]) -> list[tuple[int, int]]:
        """Return which two of `runs` enclose each jump, with the narrowest brackets first."""
        used = [i for i, run in enumerate(runs) if run.state.regime in WITH_SHARP_LEVELS]
        places = np.array([runs[i].place for i in used])
        groups = [(runs[i].position, *runs[i].twins) for i in used]
        positions = np.fromiter(itertools.chain(*groups), np.intp)
        starts = np.cumsum([0, *map(len, groups)])[:-1]
        found = set()
        # A sweep there and back has two runs at each value, whose branches jump in other places.
        for extreme in (np.fmin, np.fmax)[: 1 + (len(positions) > len(used))]:
            found |= jumps_of_periods(places, extreme.reduceat(self._periods[positions], starts))
            for values, turn in self._levels:
                levels = Levels(extreme.reduceat(values[positions], starts), turn)
                found |= jumps_of_levels(places, levels)
        return [(used[i], used[j]) for i, j in sorted(found, key=lambda p: (p[1] - p[0], p))]

    def _kind(self, before: Run, after: Run, is_jump: bool) -> str:
        regimes = (before.state.regime, after.state.regime)
        if "diverging" in regimes:
            return "divergence"
        if "chaotic" in regimes:
            return "chaos"
        if "fixed_point" in regimes:
            if self._rhythms.is_map and before.state.beats + after.state.beats == 2:
                return "doubling"
            return "onset of oscillation" if regimes[0] == "fixed_point" else "end of oscillation"
        if "quasiperiodic" in regimes:
            return "torus" if regimes[0] == "periodic" else "locking"

        short, long = sorted((before, after), key=lambda run: (run.state.beats, run.state.cycles))
        (_, few, beats), (_, many, more_beats) = short.state, long.state
        if not more_beats:
            return _kind_of_free_cycles(short, long)
        if beats == more_beats and not (is_jump or self._turns(before) or self._turns(after)):
            return "added spike"  # A bump can grow or shrink while the period stays locked.
        if beats and _is_doubled(beats, more_beats) and many * beats == few * more_beats:
            return "doubling"
        return "locking" if self._rhythms.as_ratio else "other"

    def _turns(self, run: Run) -> bool:
        """Whether the run's cycles are turns, which cannot shrink. A rotation has no levels."""
        rests = [np.isfinite(v[run.position]).all() for v, turn in self._levels if turn]
        return self._has_angles and (self._rhythms.is_map or not (rests and all(rests)))


def _first_settled(runs: list[Run], i: int, direction: int) -> Run:
    """Go on from one run through those of its state, until one has settled or they end."""
    while not (runs[i].settled or runs[i].state.regime == "diverging"):
        if not 0 <= i + direction < len(runs) or runs[i + direction].state != runs[i].state:
            break
        i += direction
    return runs[i]


def _without_flicker(runs: list[Run]) -> list[Run]:
    stretches = [list(group) for _, group in itertools.groupby(runs, lambda run: run.state)]
    flicker = {
        middle[0].position
        for left, middle, right in zip(stretches, stretches[1:], stretches[2:], strict=False)
        if left[0].state == right[0].state and _is_doubtful(middle, left[0].state)
    }
    return [run for stretch in stretches if stretch[0].position not in flicker for run in stretch]


def _is_doubtful(stretch: list[Run], around: State) -> bool:
    run = stretch[0]
    if run.state.regime == "diverging":  # It never counts as settled.
        return len(stretch) == 1
    if len(stretch) > 1:
        return not any(run.settled for run in stretch)
    # The strict test shows that there is a period, but not how many cycles it should count as.
    return not (run.proven and run.state.regime != around.regime)


def _kind_of_free_cycles(short: Run, long: Run) -> str:
    few, many = short.state.cycles, long.state.cycles
    # A doubling stretches the period with the cycles, while a new spike fits into the old period.
    stretched = few > 0 and long.period > short.period * math.sqrt(many / few)
    if stretched and _is_doubled(few, many):
        return "doubling"
    return "added spike" if many == few + 1 or not stretched else "other"


def _is_doubled(few: int, many: int) -> bool:
    """Once or more often, since a coarse sweep can step over a part of a cascade."""
    return many > few and math.log2(many / few).is_integer()
