/* What differs between compilers, and between the normal and the bounds-checked build. */
#ifndef PERIODICITY_PLATFORM_H
#define PERIODICITY_PLATFORM_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#ifdef __GNUC__
/* The address may lie outside the array, so it is formed as an integer. */
#define prefetch(base, bytes) __builtin_prefetch((const void *)((uintptr_t)(base) + (bytes)))
#define lowest_bit(bits) __builtin_ctzll(bits)
#define read_flag(flag) __atomic_load_n(flag, __ATOMIC_RELAXED)
#define raise_flag(flag) __atomic_store_n(flag, 1, __ATOMIC_RELAXED)
#else
#define prefetch(base, bytes) ((void)0)
static inline int lowest_bit(uint64_t bits) {
    int index = 0;
    while (!(bits >> index & 1)) index++;
    return index;
}
#define read_flag(flag) (*(const volatile int *)(flag))
#define raise_flag(flag) (*(volatile int *)(flag) = 1)
#endif

#ifdef __linux__
#include <sys/mman.h>
#endif

/* Faulting a large buffer in by small pages takes as long as filling it. NumPy asks alike. */
static inline void prefer_huge_pages(void *data, int64_t size) {
#ifdef MADV_HUGEPAGE
    uintptr_t page = 2 << 20, skipped = -(uintptr_t)data % page;
    if (size >= (int64_t)(4 * page)) madvise((char *)data + skipped, size - skipped, MADV_HUGEPAGE);
#endif
    (void)data, (void)size;
}

/* Sanitizers miss an index that leaves one series for its neighbour in the same array. */
static inline int64_t checked(int64_t index, int64_t size) {
#ifdef PERIODICITY_CHECKED
    if (index < 0 || index >= size) {
        fprintf(stderr, "index %lld is outside [0, %lld)\n", (long long)index, (long long)size);
        abort();
    }
#endif
    (void)size;
    return index;
}

/* The allocator that needs no GIL, and that tracemalloc sees. It joined the stable ABI in 3.13,
   and 3.11 and 3.12 export it unchanged, so every Python that accepts the wheel has it.
   The kernels are compiled without Python's headers, and allocate nothing. */
#if defined(Py_PYTHON_H) && defined(Py_LIMITED_API) && Py_LIMITED_API < 0x030D0000
PyAPI_FUNC(void *) PyMem_RawMalloc(size_t size);
PyAPI_FUNC(void) PyMem_RawFree(void *data);
#endif

#endif
