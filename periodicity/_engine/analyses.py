"""`describe` and `extrema`, in the form that the layers which label results take."""

from collections.abc import Sequence
from functools import partial

from periodicity._engine import regimes
from periodicity._engine.description import (
    DESCRIPTION_FIELDS,
    DETAIL_FIELDS,
    EXTREMA_FIELDS,
    LEVELS,
    Extrema,
)
from periodicity._engine.progress import Progress
from periodicity._engine.settings import Settings, checked_flag
from periodicity._engine.sweep import Analysis, Member

EXTREMUM = "extremum"

DESCRIBE = Analysis(DESCRIPTION_FIELDS, regimes.describe, "describe", by_member=LEVELS)
DESCRIBE_IN_DETAIL = DESCRIBE._replace(
    fields=DESCRIPTION_FIELDS | DETAIL_FIELDS, run=partial(regimes.describe, details=True)
)


def requested_description(details: bool) -> Analysis:
    """The user's own call warns. A picture, which describes on the side, does not."""
    analysis = DESCRIBE_IN_DETAIL if checked_flag("details", details) else DESCRIBE
    return analysis._replace(warns_of_sampling=True)


def last_extrema(count: int) -> Analysis:
    count = regimes.checked_count(count)
    run = partial(_extrema, count)
    return Analysis(EXTREMA_FIELDS, run, "extrema", axes={EXTREMUM: count}, between_samples=True)


def _extrema(
    count: int, members: Sequence[Member], settings: Settings, _: int, progress: Progress | None
) -> Extrema:
    (member,) = members
    return regimes.extrema(member, settings, count, progress)
