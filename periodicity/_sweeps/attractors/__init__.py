"""Find the attractors that coexist among runs from many starts. docs/attractors.md has the method.

The runs that share all parameters are an *ensemble*. Each run is reduced to a few late states, its
*probes*. Only a few runs, the *founders*, are read whole, and give the *outlines* of the
attractors. A run belongs to the outline on which its probes lie.

    thresholds   every number that decides, with its reason
    space        the coordinates in which runs are compared
    survey       the two passes over all runs: describe them, and take their probes
    ensemble     what those passes know of one ensemble
    outlines     the set that one run traces, and how far other states are from it
    matching     which runs lie on an outline, and which outlines are the same
    escapes      runs that were stopped on their way out
    transients   sets that runs have left
    search       from an ensemble to its attractors
    portraits    the numbers and the picture of each attractor
    branches     one number for an attractor at all values of the parameters
    reading      runs from memory, files and dask
    labels       the names, dimensions and attributes of the result
    call         the accessor's method
    changes      where attractors appear and vanish, for the table of transitions
"""
