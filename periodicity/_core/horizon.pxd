from .fold cimport Fold
from .leaves cimport Fraction, Leaf
from .series cimport Series


cdef Fraction horizon(
    const Fold* fold, const Series* series, const Leaf* leaf, Fraction limit
) noexcept nogil
cdef Fraction lenient_horizon(
    Fold* fold, const Series* series, const Leaf* leaf, Fraction limit
) noexcept nogil
