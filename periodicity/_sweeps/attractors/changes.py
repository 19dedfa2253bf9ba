"""The table of where along a parameter each attractor appears, vanishes or changes."""

from __future__ import annotations
