"""Pictures of results. matplotlib is optional, so this is imported on first use."""

try:
    import matplotlib  # noqa: F401
except ImportError as error:
    raise ImportError(
        "plotting needs matplotlib; install it, or this package with its extra [plot]"
    ) from error

from periodicity._plot.layout import plot
from periodicity._plot.shared_pass import describe_for_orbits

__all__ = ["describe_for_orbits", "plot"]
