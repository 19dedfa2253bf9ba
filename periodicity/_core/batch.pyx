"""Where Python meets the core: a sweep, and one worker on it for each thread."""

from cpython.buffer cimport PyBUF_C_CONTIGUOUS, PyBUF_STRIDES, PyBUF_WRITABLE
from cpython.buffer cimport PyBuffer_Release, PyObject_GetBuffer
from cpython.mem cimport PyMem_Calloc, PyMem_Free
from libc.math cimport NAN
from libc.stdint cimport int64_t, uint8_t

import numpy as np

from .base.api cimport AVX2, PORTABLE, SCALAR, best_kernels
from .base.runtime cimport halted, raise_flag
from .base.source cimport WIDEST_TILE, Strided
from .criterion.leaves cimport Fraction, as_double, fraction
from .search.api cimport close_workspace, move_to, open_workspace
from .verdict.api cimport Verdict, judge, obeys_period

cdef dict INSTRUCTIONS = {"scalar": SCALAR, "portable": PORTABLE, "best": AVX2}
cdef dict ROUNDING = {
    limits.bits // 8: (float(limits.eps), float(limits.smallest_subnormal))
    for limits in map(np.finfo, (np.float16, np.float32, np.float64))
}


cdef void* address_of(array, int flags, int64_t* strides) except? NULL:
    """The address of an array that the caller keeps alive."""
    cdef Py_buffer view
    cdef int axis
    PyObject_GetBuffer(array, &view, flags)
    PyBuffer_Release(&view)
    if strides != NULL:
        for axis, stride in enumerate(array.strides):
            strides[axis] = stride
    return view.buf


cdef int read_input(Strided* strided, array) except -1:
    if array is not None:
        strided.data = <const char*>address_of(array, PyBUF_STRIDES, strided.strides)
    return 0


cdef void* output(array) except? NULL:
    return address_of(array, PyBUF_C_CONTIGUOUS | PyBUF_WRITABLE, NULL)


cdef int read_source(Source* source, values, mask, sigma, int sweep_ndim) except -1:
    cdef int axis
    read_input(&source.values, values)
    read_input(&source.mask, mask)
    read_input(&source.sigma, sigma)
    source.time_axis, source.members = values.ndim - 1, 1
    for axis, size in enumerate(values.shape):
        source.shape[axis] = size
        if sweep_ndim <= axis < source.time_axis:
            source.members *= size
    dtype = values.dtype
    source.kind, source.itemsize = ord(dtype.kind), dtype.itemsize
    source.swapped = not dtype.isnative
    if dtype.kind == "f":
        # Wider floats are rounded to doubles on reading.
        source.epsilon, source.least_spacing = ROUNDING[min(source.itemsize, 8)]
    return 0


cdef Fraction as_fraction(value) except *:
    return fraction(0, 1) if value is None else fraction(value.numerator, value.denominator)


cdef class Job:
    """The input of a sweep. Subclasses say what to do with each of its points."""

    def __init__(self, arrays, int sweep_ndim, settings):
        cdef int64_t index
        self.options.rtol = NAN if settings.rtol is None else settings.rtol
        self.options.near = NAN if settings.near is None else settings.near
        self.options.min_period = as_fraction(settings.min_period)
        self.options.max_period = as_fraction(settings.max_period)
        self.options.auto_transient = settings.transient == "auto"
        self.options.transient = 0 if self.options.auto_transient else settings.transient or 0
        self.options.discrete = settings.discrete

        self.arrays = tuple(arrays)
        self.source_count = len(self.arrays)
        self.sources = <Source*>PyMem_Calloc(self.source_count, sizeof(Source))
        if self.sources == NULL:
            raise MemoryError
        for index, (values, mask, sigma, turn) in enumerate(self.arrays):
            read_source(&self.sources[index], values, mask, sigma, sweep_ndim)
            self.sources[index].turn = turn or 0
            self.sources[index].transient = self.options.transient
        self.size = 1
        for index in range(sweep_ndim):
            self.size *= self.sources.shape[index]

        self.kernels = best_kernels(INSTRUCTIONS[settings.kernels])

    def __dealloc__(self):
        PyMem_Free(self.sources)

    def stop(self):
        """Make all workers return soon. The results are then undefined."""
        raise_flag(&self.stop_flag)

    def worker(self, int tile_width=1):
        """It converts up to `tile_width` series at once, if they are interleaved in memory."""
        return Worker(self, tile_width)

    cdef void process(self, Workspace* space) noexcept nogil:
        pass


cdef class Verdicts(Job):
    """Judge every point."""

    cdef readonly object statuses, numbers, counts
    cdef uint8_t* status
    cdef double* number
    cdef int64_t* count

    def __init__(self, arrays, int sweep_ndim, settings):
        super().__init__(arrays, sweep_ndim, settings)
        self.statuses = np.empty(self.size, np.uint8)
        self.numbers = np.empty((5, self.size), np.float64)
        self.counts = np.empty((self.size, 5), np.int64)
        self.status = <uint8_t*>output(self.statuses)
        self.number = <double*>output(self.numbers)
        self.count = <int64_t*>output(self.counts)

    cdef void process(self, Workspace* space) noexcept nogil:
        cdef Verdict verdict = judge(space, &self.options)
        cdef Fraction lower = verdict.interval.lower, upper = verdict.interval.upper
        cdef double* number = self.number + space.index
        cdef int64_t* count = self.count + 5 * space.index
        self.status[space.index] = verdict.status
        number[0] = verdict.period
        number[self.size] = as_double(lower) if lower.den else NAN
        number[2 * self.size] = as_double(upper) if upper.den else NAN
        number[3 * self.size] = verdict.onset
        number[4 * self.size] = verdict.allowance
        count[0], count[1], count[2], count[3] = lower.num, lower.den, upper.num, upper.den
        count[4] = verdict.interval.peaks


cdef class Compliance(Job):
    """Tell whether every point complies with its period."""

    cdef readonly object periods, answers
    cdef const double* period
    cdef uint8_t* answer

    def __init__(self, arrays, int sweep_ndim, settings, periods):
        super().__init__(arrays, sweep_ndim, settings)
        self.periods = np.array(periods, np.float64, order="C").reshape(self.size)
        self.answers = np.empty(self.size, np.bool_)
        self.period = <const double*>output(self.periods)
        self.answer = <uint8_t*>output(self.answers)

    cdef void process(self, Workspace* space) noexcept nogil:
        self.answer[space.index] = obeys_period(space, &self.options, self.period[space.index])


cdef class Worker:
    """One thread's scratch space."""

    cdef Job job
    cdef Workspace space

    def __cinit__(self, Job job not None, int tile_width):
        self.job = job
        self.space.tile.width = min(tile_width, <int>WIDEST_TILE)
        self.space.runtime.kernels, self.space.runtime.stop = job.kernels, &job.stop_flag
        if not open_workspace(&self.space, job.sources, job.source_count):
            raise MemoryError

    def __dealloc__(self):
        close_workspace(&self.space)

    @property
    def work(self):
        return self.space.runtime.work

    def run(self, int64_t start, int64_t stop):
        cdef int64_t index
        self.space.tile.stop = min(stop, self.job.size)
        with nogil:
            for index in range(max(start, 0), self.space.tile.stop):
                if halted(&self.space.runtime):
                    break
                move_to(&self.space, index)
                self.job.process(&self.space)
        if self.space.runtime.out_of_memory:
            raise MemoryError("no room for a few copies of one series; use fewer workers")
