"""Run an analysis, such as the test, on the variables of a Dataset, and label what comes back."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple, Self

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from periodicity._engine.hint import TransientHint
from periodicity._engine.progress import Progress
from periodicity._engine.result import Field, Result, Unit
from periodicity._engine.sampling import SamplingHint
from periodicity._engine.settings import Settings
from periodicity._engine.sweep import TEST, Analysis, Member
from periodicity._xarray import stored
from periodicity._xarray.blocks import apply_blockwise, is_chunked
from periodicity._xarray.forcing import periods_of_drive
from periodicity._xarray.groups import Group, find_groups
from periodicity._xarray.options import Options
from periodicity._xarray.quantities import units_of_difference
from periodicity._xarray.time_scale import TimeScale, warn_if_uneven

_DIFFERENCES = ("amplitude", "allowance")


class Output(NamedTuple):
    """One result of a job."""

    field: str
    member: int | None = None
    """Whose it is, if the members of a joint verdict do not share it."""


@dataclass(frozen=True)
class Clocked:
    """The `run` of an analysis that also takes `start`: the time of the first sample."""

    run: Callable[..., Any]

    def __call__(self, *args: Any, **options: Any) -> Any:
        return self.run(*args, **options)


@dataclass(frozen=True)
class Job:
    """The analysis of one group, validated and ready to run."""

    ds: xr.Dataset
    dim: Hashable
    group: Group
    scale: TimeScale
    options: Options
    settings: Settings
    lazy: bool
    analysis: Analysis
    provenance: dict[str, Any]
    """The attributes that the results of all groups of `ds` share."""
    forcing: xr.Variable | None = None

    @property
    def fields(self) -> dict[str, Field]:
        given = vars(self.options) | {"forcing": self.forcing}
        return {
            name: field
            for name, field in self.analysis.fields.items()
            if field.needs is None or given[field.needs] is not None
        }

    @property
    def outputs(self) -> list[Output]:
        own = self.analysis.by_member if self.options.joint else ()
        shared = [Output(name) for name in self.fields if name not in own]
        return shared + [Output(name, i) for i in range(len(self.group.members)) for name in own]

    def joint_sizes(self, member: int) -> dict[Hashable, int]:
        sizes = self.group.members[member].values.sizes
        return {dim: size for dim, size in sizes.items() if dim in self.options.joint_dims}

    def inputs(self) -> tuple[list[xr.Variable], list[list[Hashable]]]:
        """Return the members' values, their allowances and the forcing, with core dimensions."""
        variables = [member.values for member in self.group.members]
        joint = [self.joint_sizes(i) for i in range(len(variables))]
        core_dims = [[*sizes, self.dim] for sizes in joint]
        for member, sizes in zip(self.group.members, joint, strict=True):
            if (sigma := member.sigma) is not None:
                variables.append(sigma.set_dims({**sigma.sizes, **sizes}) if sizes else sigma)
                core_dims.append([*sizes])
        if self.forcing is not None:
            variables.append(self.forcing)
            core_dims.append([])
        return variables, core_dims

    def judge_block(self, watch: Watch) -> BlockJudge:
        members, analysis = self.group.members, self.analysis
        if isinstance(analysis.run, Clocked):
            analysis = analysis._replace(run=partial(analysis.run, start=self.scale.since_zero))
        return BlockJudge(
            analysis,
            self.settings,
            tuple(member.sigma is not None for member in members),
            tuple(member.wrap for member in members),
            len(self.group.sweep),
            self.scale.descending,
            self.forcing is not None,
            None if self.lazy else watch,
        )


class Watch:
    """The progress bar and the hints that the jobs of one call share, unless they are lazy."""

    def __init__(self, jobs: Iterable[Job]) -> None:
        eager = [job for job in jobs if not job.lazy]
        total = sum(math.prod(job.group.sweep.values()) for job in eager)
        self.bar = Progress(total, eager[0].settings.progress if eager else False)
        self.hint = TransientHint(total)
        self.sampling = SamplingHint()

    def __enter__(self) -> Self:
        self.bar.__enter__()
        return self

    def __exit__(self, error_type: object, *_: object) -> None:
        self.bar.__exit__()
        if error_type is None:
            self.hint.give()
            self.sampling.give()


@dataclass(frozen=True)
class BlockJudge:
    """What a worker needs to analyse a block of `Job.inputs`, without the data themselves."""

    analysis: Analysis
    settings: Settings
    has_sigma: tuple[bool, ...]
    turns: tuple[float | None, ...]
    sweep_ndim: int
    descending: bool
    is_forced: bool
    watch: Watch | None

    def __call__(self, arrays: Sequence[NDArray[Any]]) -> Any:
        sigmas = iter(arrays[len(self.has_sigma) :])
        members = [
            Member(x[..., ::-1] if self.descending else x, next(sigmas) if has else None, turn)
            for x, has, turn in zip(arrays, self.has_sigma, self.turns, strict=False)
        ]
        bar = self.watch.bar if self.watch else None
        forcing = {"forcing": arrays[-1]} if self.is_forced else {}
        result = self.analysis.run(members, self.settings, self.sweep_ndim, bar, **forcing)
        if self.watch and isinstance(result, Result):
            self.watch.hint.observe(members, self.settings, result)
        if self.watch and self.analysis.warns_of_sampling:
            self.watch.sampling.observe(result[0], self.settings.dt)
        return result


def plan(
    ds: xr.Dataset, dim: Hashable, options: Options, analysis: Analysis = TEST, forcing: Any = None
) -> list[Job]:
    """Validate a call on `ds`, which is free of earlier results, without reading its series."""
    groups = find_groups(ds, dim, options)
    if not groups:
        return []
    scale = TimeScale.of(ds, dim, options.dt)
    drive = periods_of_drive(forcing, ds, dim, scale, options)
    if drive is not None:
        groups = [replace(group, sweep={**group.sweep, **drive.sizes}) for group in groups]
    laziness = [
        is_chunked([v for m in group.members for v in (m.values, m.sigma, drive) if v is not None])
        for group in groups
    ]
    settings = {lazy: options.settings(scale, lazy=lazy) for lazy in set(laziness)}
    if options.dt is not None:
        warn_if_uneven(ds, dim, scale)
    provenance = stored.provenance(ds, dim, scale, options)
    provenance |= stored.call_provenance(analysis.name, drive, scale)
    return [
        Job(ds, dim, group, scale, options, settings[lazy], lazy, analysis, provenance, drive)
        for group, lazy in zip(groups, laziness, strict=True)
    ]


def run(job: Job, names: Iterable[str], watch: Watch) -> dict[str, xr.Variable]:
    """Return the results of `job`. `names` has one for each of its outputs."""
    scale, fields, outputs = job.scale, job.fields, job.outputs
    has_times = any(field.unit is Unit.TIME for field in fields.values())
    if job.analysis.between_samples or (job.lazy and not has_times):
        scale = replace(scale, stamps=None)  # which also spares sending them to every worker
    label = partial(_labelled, scale, job.analysis.between_samples)
    dtypes = {name: label(field, np.empty(0, field.dtype)).dtype for name, field in fields.items()}
    axes: list[Mapping[Any, int]] = [
        job.analysis.axes if member is None else job.joint_sizes(member) for _, member in outputs
    ]
    variables = apply_blockwise(
        partial(_judge_and_label, job.judge_block(watch), fields, outputs, label),
        *job.inputs(),
        job.group.sweep,
        [dtypes[output.field] for output in outputs],
        [list(sizes) for sizes in axes],
        {dim: size for sizes in axes for dim, size in sizes.items()},
    )

    owners = {
        member: job.group if member is None else Group((job.group.members[member],), {})
        for member in {output.member for output in outputs}
    }
    shared = {i: job.provenance | stored.group_provenance(group) for i, group in owners.items()}
    results = {}
    for name, (field, member), variable in zip(names, outputs, variables, strict=True):
        attrs, variable.encoding = _metadata(field, owners[member], job)
        identity = {"periodicity_field": field, "periodicity_name": name}
        long_name = fields[field].long_name
        variable.attrs = {"long_name": long_name, **attrs, **identity, **shared[member]}
        results[name] = variable
    return results


def _judge_and_label(
    judge_block: BlockJudge,
    fields: dict[str, Field],
    outputs: list[Output],
    label: Callable[[Field, NDArray[Any]], NDArray[Any]],
    *arrays: NDArray[Any],
) -> tuple[NDArray[Any], ...]:
    found = judge_block(arrays)
    by_member = found if judge_block.analysis.by_member else [found]
    return tuple(
        label(fields[name], np.asarray(getattr(by_member[member or 0], name), fields[name].dtype))
        for name, member in outputs
    )


def _labelled(
    scale: TimeScale, between_samples: bool, field: Field, values: NDArray[Any]
) -> NDArray[Any]:
    if field.unit is Unit.TIME:
        positions = values / scale.step
        return scale.times(positions if between_samples else np.rint(positions))
    if field.unit is Unit.DURATION:
        return scale.durations(values, field.outwards)
    return values


def _metadata(name: str, group: Group, job: Job) -> tuple[dict[str, Any], dict[str, Any]]:
    field = job.analysis.fields[name]
    if field.unit is Unit.TIME:
        if job.analysis.between_samples:
            return replace(job.scale, stamps=None).time_metadata(between_samples=True)
        return job.scale.time_metadata()
    if field.unit is Unit.DURATION:
        return job.scale.duration_metadata()
    if field.unit is Unit.RATE:
        return job.scale.rate_metadata()
    if field.unit is Unit.DATA:
        units = {member.units for member in group.members}
        if len(units) == 1 and (own := units.pop()) is not None:
            return {"units": units_of_difference(own) if name in _DIFFERENCES else own}, {}
    return {}, {}
