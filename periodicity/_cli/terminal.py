"""Everything that the command prints goes through here, since it may quote a file."""

import os
import sys
from collections.abc import Iterable


def printable(text: str) -> str:
    """Spell out control characters and line breaks, so that a terminal does not act on them."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def show(lines: Iterable[str]) -> None:
    """Print to standard output, whatever its encoding, and for as long as it has a reader."""
    text = "\n".join(map(printable, lines))
    encoding = sys.stdout.encoding or "utf-8"
    try:
        print(text.encode(encoding, "backslashreplace").decode(encoding), flush=True)
    except BrokenPipeError:  # Python would raise it again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def complain(kind: str, message: object) -> None:
    """Print an error or a warning as one line on standard error."""
    line = " ".join(part.strip() for part in str(message).split("\n"))
    print(f"periodicity: {kind}: {printable(line)}", file=sys.stderr)
