from .fold cimport Fold
from .leaves cimport Fraction, Leaf
from .probes cimport Probes
from .series cimport Series


cdef Fraction end_of_run(
    Fold* fold, Probes* probes, const Series* series, Leaf good, bint checked, Fraction limit
) noexcept nogil
