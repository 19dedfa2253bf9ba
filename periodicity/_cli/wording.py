"""The accessor's errors, which speak of Python's arguments, in terms of the command's flags."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields

from periodicity._xarray.options import Options

# The remedies that cannot be followed on a command line, and what can be done there.
_REMEDIES = {
    r"Sample the simulation on an even grid .*": "Have the simulator write at even steps, or "
    "interpolate to them and allow for that error in --sigma. If only the labels are off, give "
    "the step as --dt",
    r"give the sampling step as dt$": "give the sampling step as --dt",
    r'a prefix, such as prefix="tested"$': "--prefix",
    r"pass a timedelta or a string such as .*": "give one such as 6h or 365D",
    r"or True to join only the variables$": "or none to join only the variables",
    r"or None for the bare criterion$": "or none for the bare criterion",
    r"or None( for all usable cores)?$": "or leave it out",
    r"use those as keys$": "use those names",
    r"; convert it with astype\(float\)$": "",
    r"as in ds\[\[.*joint=True$": "with --var, or pass --joint",
    r"select with sel or isel, .* with joint$": "judge across one with --joint, or plot in Python",
}
_OPTIONS = "|".join(field.name for field in fields(Options))
# Quoted text is the user's, so it is matched only to be passed over.
_OPTION = re.compile(rf"(?<!\w)'[^']*'|\b({_OPTIONS})(?:=|(?= names ))|\b(m(?:in|ax)_period)\b")


@contextmanager
def in_terms_of_flags() -> Iterator[None]:
    """Reword the errors that are raised within."""
    try:
        yield
    except (TypeError, ValueError) as error:
        message = str(error)
        for python, command in _REMEDIES.items():
            message = re.sub(python, command, message)
        raise ValueError(_OPTION.sub(_as_flag, message)) from error


def _as_flag(match: re.Match[str]) -> str:
    if not (match[1] or match[2]):
        return match[0]
    return "--" + match[0].replace("_", "-").replace("=", " ")
