# How much each measurement looks at. More would cost time, and less would make it a matter of luck.

cdef enum:
    BLOCKS = 16  # into which a run is cut, to follow its range
    STRETCHES = 3  # a regime is sought in the second half, and then in the last quarter and eighth
    WINDOWS = 5  # in which an amplitude is measured: two for its law, and the rest to check that
    REACH = 4  # samples to either side, through which a polynomial interpolates
    POINTS = 16  # to an oscillation, which resolve it. Finer samples are averaged for a fold
    PROBES = 64  # samples or returns that stand for all, where each needs a search
    COMPARED = 24  # final returns, by which lags are picked
    MOST_RETURNS = 2048  # the last so many are searched for neighbours
    LONGEST_LAG = MOST_RETURNS >> 2  # longer periods are left to the strict test
    CONTEXT = 3  # returns that make a past: enough to unfold a map of the plane
    ECHOES = 10  # near repeats from which a run is forecast linearly
    ORDER = 14  # differences of so high an order see nothing of a smooth signal
    MOST_DIGITS = 9  # of a rounded value. With more, a double may look rounded by chance
    CHANNELS = 8  # of a joint state. More members are mixed, which keeps a low-dimensional motion
    FEATURES = CHANNELS + 2  # of a return: interval, maximum, minimum, and the other channels
