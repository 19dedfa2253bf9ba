/* The kernels for compilers and processors without vectors that we know. */
#include "scalar_loops.h"

const Kernels *scalar_kernels(void) {
    static const Kernels kernels = {span_scalar,  corners_scalar, rises_scalar,  reduce_scalar,
                                    weigh_scalar, compare_scalar, triples_scalar};
    return &kernels;
}
