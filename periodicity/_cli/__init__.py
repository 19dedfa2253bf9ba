"""The ``periodicity`` command."""

from periodicity._cli.command import main

__all__ = ["main"]
