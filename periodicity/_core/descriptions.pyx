"""The jobs that describe the points of a sweep, and that collect their extrema."""

from libc.math cimport NAN
from libc.stdint cimport int64_t, uint8_t

import numpy as np

from .batch cimport Job, output
from .measure.records cimport Levels
from .regime.api cimport Description, Details, Marks, describe, find_extrema
from .regime.evidence cimport Evidence
from .search.members cimport Workspace


cdef class Descriptions(Job):
    """Describe every point. Its forcing is in samples, or NaN."""

    cdef readonly object codes, numbers, counts, levels, details
    cdef object forcings
    cdef const double* forcing
    cdef uint8_t* code
    cdef double* number
    cdef int64_t* count
    cdef Levels* level
    cdef Details* detail  # NULL unless they are asked for
    cdef int64_t series  # at each point

    def __init__(self, arrays, int sweep_ndim, settings, forcings, bint details=False):
        super().__init__(arrays, sweep_ndim, settings)
        for index in range(self.source_count):
            self.series += self.sources[index].members
        self.forcings = np.full(self.size, np.ravel(forcings), np.float64)
        self.codes = np.empty((4, self.size), np.uint8)
        self.numbers = np.empty((5, self.size), np.float64)
        self.counts = np.empty((2, self.size), np.int64)
        self.levels = np.empty((self.size, self.series, 4), np.float64)
        self.forcing = <const double*>output(self.forcings)
        self.code = <uint8_t*>output(self.codes)
        self.number = <double*>output(self.numbers)
        self.count = <int64_t*>output(self.counts)
        self.level = <Levels*>output(self.levels)
        if details:
            self.details = np.empty((self.size, 5), np.float64)
            self.detail = <Details*>output(self.details)

    cdef void process(self, Workspace* space) noexcept nogil:
        self.note_description(space)

    cdef Description note_description(self, Workspace* space) noexcept nogil:
        cdef int64_t index = space.index, size = self.size
        cdef Description found = describe(
            space, &self.options, self.forcing[index], self.detail != NULL,
            self.level + index * self.series,
        )
        cdef uint8_t* code = self.code + index
        cdef double* number = self.number + index
        code[0], code[size], code[2 * size] = <uint8_t>found.regime, found.status, found.settled
        code[3 * size] = <uint8_t>found.reason
        number[0], number[size], number[2 * size] = found.onset, found.period, found.frequency
        number[3 * size], number[4 * size] = found.rate, found.split
        self.count[index], self.count[size + index] = found.cycles, found.locking
        if self.detail != NULL:
            self.detail[index] = found.details
        return found


cdef class Inquiries(Descriptions):
    """The evidence on every point, for the tests and for whoever tunes a rule."""

    cdef object records
    cdef Evidence* record

    def __init__(self, arrays, int sweep_ndim, settings):
        super().__init__(arrays, sweep_ndim, settings, np.nan)
        self.records = np.empty((self.size, sizeof(Evidence)), np.uint8)
        self.record = <Evidence*>output(self.records)

    cdef void process(self, Workspace* space) noexcept nogil:
        self.record[space.index] = describe(
            space, &self.options, NAN, True, self.level + space.index * self.series
        ).evidence

    def evidence(self):
        return [self.record[index] for index in range(self.size)]


cdef class LastExtrema(Descriptions):
    """Describe one series a point, and keep its last maxima, their times, minima and theirs."""

    cdef readonly object marks
    cdef double* mark
    cdef int64_t room  # for extrema of one kind

    def __init__(
        self, arrays, int sweep_ndim, settings, int64_t count, forcings=NAN, bint details=False
    ):
        super().__init__(arrays, sweep_ndim, settings, forcings, details)
        if self.series != 1 or count < 1:
            raise ValueError("extrema need one real series at each point, and room for one")
        self.room = count
        self.marks = np.empty((4, self.size, count), np.float64)
        self.mark = <double*>output(self.marks)

    cdef void process(self, Workspace* space) noexcept nogil:
        cdef Description found = self.note_description(space)
        cdef double* mark = self.mark + space.index * self.room
        cdef int64_t plane = self.size * self.room
        find_extrema(
            space, &self.options, &found, self.level + space.index, self.room,
            Marks(mark, mark + plane), Marks(mark + 2 * plane, mark + 3 * plane),
        )
