from libc.stdint cimport int64_t


# Cython takes a Vector for a double. It has + − × and /, also with a double, and these functions.
# Loops over vectors are written with `for … from … by`, since `range` wants a literal step.
cdef extern from "vectors.h" nogil:
    enum:
        WIDTH

    ctypedef double Vector

    Vector load(const double* x)
    void store(double* x, Vector values)
    void add_to(double* sums, Vector values)
    Vector all_of(double value)
    Vector gather(const double* x, const int64_t* at)  # x[at[0]], x[at[1]], …
    Vector squared(Vector a)
    Vector size_of(Vector a)
    Vector if_less(Vector a, Vector b, Vector yes, Vector no)
    Vector lesser(Vector a, Vector b)
    Vector greater(Vector a, Vector b)
