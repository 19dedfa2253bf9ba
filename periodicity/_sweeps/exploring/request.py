"""The options that decide how each run is followed, checked before anything is simulated."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

from periodicity._engine.messages import about
from periodicity._engine.options import OPTIONS, Kind, names_of
from periodicity._engine.regimes import checked_count
from periodicity._engine.settings import Settings, checked_duration, checked_flag, checked_number
from periodicity._resample.grid import checked_step
from periodicity._xarray import stored
from periodicity._xarray.options import Options

MAX_BYTES = 2**28

_REFUSED = {
    "dt": "the pieces bring their own times; pass step to resample them",
    "joint": "the variables are always described jointly; yield only those that should count",
    "workers": "one thread describes each run; pass an executor to explore, to use more cores",
}
_OWN = ("dim", "forcing", "details", "prefix")
_MANY_SAMPLES = 2**30  # No step is known yet, so durations are checked as for the finest.
_REPEATS = 5  # of the longest period asked for. The second half must hold more than two.


@dataclass(frozen=True)
class Request:
    max_time: float
    min_time: float
    step: float | None
    max_bytes: float
    count: int
    dim: str
    details: bool
    prefix: str | None
    options: Options
    """Those of `describe`, as plain numbers."""

    @classmethod
    def of(
        cls,
        max_time: Any,
        min_time: Any,
        step: Any,
        max_bytes: Any,
        count: Any,
        more: Mapping[str, Any],
    ) -> Self:
        for name in more:
            if name in _REFUSED:
                raise TypeError(f"{name} does not apply here: {_REFUSED[name]}")
            if name not in OPTIONS and name not in _OWN:
                known = ", ".join(n for n in (*_OWN, *OPTIONS) if n not in _REFUSED)
                raise TypeError(f"there is no option {name!r}; those of describe are {known}")
        max_time = checked_duration("max_time", max_time)
        min_time = checked_number("min_time", min_time, "a duration in the units of the time")
        if min_time > max_time:
            raise ValueError(about("min_time", min_time, f"exceeds max_time={max_time}; lower it"))
        if not isinstance(dim := more.get("dim", "time"), str):
            raise TypeError(about("dim", dim, "is not a string; pass the name of the time"))
        stored.check_prefix(more.get("prefix"))
        return cls(
            max_time,
            min_time,
            None if step is None else checked_step(step),
            checked_number("max_bytes", max_bytes, "the memory for a run's samples", positive=True),
            0 if count == 0 else checked_count(count),
            dim,
            checked_flag("details", more.get("details", False)),
            more.get("prefix"),
            _checked_options(Options.among({"transient": "auto", **more}), max_time),
        )

    @property
    def durations(self) -> dict[str, float]:
        """The options of `describe` that only a run of some length can have."""
        given = {name: getattr(self.options, name) for name in names_of(Kind.DURATION)}
        return {name: value for name, value in given.items() if isinstance(value, float)}

    @property
    def without_durations(self) -> Options:
        return replace(self.options, **dict.fromkeys(self.durations))  # type: ignore[arg-type]

    @property
    def first_look(self) -> float:
        """The time before which a description would not be the one that was asked for."""
        given = self.durations
        longest = max(given.get("min_period", 0), given.get("max_period", 0))
        return max(self.min_time, 2 * given.get("transient", 0) + _REPEATS * longest)

    def identity(self) -> dict[str, Any]:
        """All that can change the record of a run."""
        own = ("max_time", "min_time", "step", "max_bytes", "count")
        others = (n for n, o in OPTIONS.items() if o.affects_results and n not in _REFUSED)
        return {n: getattr(self, n) for n in own} | {n: getattr(self.options, n) for n in others}


def _checked_options(options: Options, max_time: float) -> Options:
    settings = Settings.of(_MANY_SAMPLES + 1, replace(options, dt=max_time / _MANY_SAMPLES))
    plain: dict[str, Any] = {"rtol": settings.rtol, "near": settings.near}
    for name in names_of(Kind.DURATION):
        if not isinstance(value := getattr(options, name), str | None):
            plain[name] = float(value)
    for name in names_of(Kind.BY_VARIABLE):
        if isinstance(value := getattr(options, name), Mapping):
            plain[name] = {str(key): _number(name, own) for key, own in value.items()}
        else:
            plain[name] = _number(name, value)
    return replace(options, **plain, discrete=settings.discrete, workers=1)


def _number(name: str, value: Any) -> float | None:
    remedy = "one number, or a mapping with one for each variable of a Dataset"
    return None if value is None else checked_number(name, value, remedy, positive=name == "wrap")
