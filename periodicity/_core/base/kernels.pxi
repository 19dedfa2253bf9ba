# Choose the kernels. Only this extension holds their code, and the others get pointers.


cdef extern from "kernels.h" nogil:
    const Kernels* scalar_kernels()
    const Kernels* portable_kernels()
    const Kernels* avx2_kernels()


cdef const Kernels* best_kernels(Instructions most) noexcept nogil:
    """The fastest that this processor can run with at `most` those instructions."""
    if most >= AVX2 and avx2_kernels() != NULL:
        return avx2_kernels()
    if most >= PORTABLE and portable_kernels() != NULL:
        return portable_kernels()
    return scalar_kernels()
