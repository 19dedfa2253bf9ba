/* Vectors of WIDTH doubles, in the extensions of GCC and Clang. TARGET names their instructions. */
#include <string.h>

#define INLINE TARGET static inline __attribute__((always_inline))

typedef double Vector __attribute__((vector_size(8 * WIDTH)));
typedef uint64_t Words __attribute__((vector_size(8 * WIDTH))); /* a true comparison sets all bits */

/* Nothing here needs more than a double's alignment. */
INLINE Vector load(const double *x) {
    Vector values;
    memcpy(&values, x, sizeof values);
    return values;
}

INLINE Words load_words(const uint64_t *x) {
    Words words;
    memcpy(&words, x, sizeof words);
    return words;
}

INLINE void store(double *x, Vector values) { memcpy(x, &values, sizeof values); }

INLINE Vector all_of(double value) { return value - (Vector){0}; }

INLINE Vector choose(Words condition, Vector yes, Vector no) {
    return (Vector)((condition & (Words)yes) | (~condition & (Words)no));
}
