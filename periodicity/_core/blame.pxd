from .fold cimport Fold
from .leaves cimport Fraction, Leaf
from .probes cimport Probes
from .series cimport Series
from .witness cimport Witness


cdef Fraction blame(
    const Fold* fold, Probes* probes, const Series* series, const Leaf* leaf, int side,
    Fraction limit, Witness* witness,
) noexcept nogil
