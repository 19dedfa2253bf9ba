from libc.stdint cimport int64_t, uint64_t

from ..base.runtime cimport Buffer


cdef struct Triples:
    int64_t misses  # lags that the favourites did not rule out
    int64_t hits  # and those that they did
    int64_t futile  # the latest lag for which no triple was found
    bint telling  # whether the last search found one
    int64_t favourites[2]  # the lowest maximum and the highest minimum near the middle; at first 0
    # Turning points that are far from another of their kind, as one bit for each sample.
    int64_t words  # of each set; 0 until they are built, and -1 if they are empty
    uint64_t* outer  # high maxima and low minima
    uint64_t* inner  # low maxima and high minima
    Buffer storage
