/* Vectors of WIDTH doubles, in the extensions of GCC and Clang. TARGET names their instructions. */
#define INLINE TARGET static inline __attribute__((always_inline))

typedef double Vector __attribute__((vector_size(8 * WIDTH)));
typedef uint64_t Words __attribute__((vector_size(8 * WIDTH))); /* all bits are set for true */

/* Arrays are aligned only for their elements. */
typedef double LooseVector __attribute__((vector_size(8 * WIDTH), aligned(8), may_alias));
typedef uint64_t LooseWords __attribute__((vector_size(8 * WIDTH), aligned(8), may_alias));

INLINE Vector load(const double *x) { return *(const LooseVector *)x; }

INLINE Words load_words(const uint64_t *x) { return *(const LooseWords *)x; }

INLINE void store(double *x, Vector values) { *(LooseVector *)x = values; }

INLINE Vector all_of(double value) { return value - (Vector){0}; }

INLINE Vector choose(Words condition, Vector yes, Vector no) {
    return (Vector)((condition & (Words)yes) | (~condition & (Words)no));
}
