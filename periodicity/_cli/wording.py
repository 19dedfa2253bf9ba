"""Errors and warnings, which speak of Python's arguments, in terms of the command's flags."""

from periodicity._engine.messages import Either, Mention, Part, message_of


def flag_of(option: str) -> str:
    return "--attractors" if option == "over" else "--" + option.replace("_", "-")


def in_terms_of_flags(problem: BaseException | str) -> str:
    return "".join(map(_worded, message_of(problem).parts))


def _worded(part: Part) -> str:
    if isinstance(part, Mention):
        return flag_of(part.option) + ("" if part.value is None else f" {part.value}")
    return part.command if isinstance(part, Either) else part
