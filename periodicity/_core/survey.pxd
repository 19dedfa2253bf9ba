from libc.stdint cimport int64_t

from .claim cimport Claim
from .mismatch cimport Signal


# The errors of predicting samples by their own phase in the fold, and by the phase a fraction on.
cdef struct Errors:
    double count
    double scatter, split, blur
    double overlap  # the mean product of scatter and split


cdef struct Survey:
    Errors all
    Errors calm  # over the half of the samples at which the fold is smoothest
    int64_t clear  # samples at which the split is beyond scatter and blur
    double age  # the mean lag of the samples that predict their own phase
    double largest_split
    double largest_other  # scatter or blur


cdef void settle(const Signal* signal, Claim* claim) noexcept nogil
cdef Survey survey_of(const Signal* signal, const Claim* claim, int64_t parts) noexcept nogil
