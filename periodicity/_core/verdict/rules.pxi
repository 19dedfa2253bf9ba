# The rules one by one, for tests and for trying out a change. Nothing else uses them this way.


cdef class Rules:
    """The rules as they see one finite series, at an allowance."""

    cdef bytes x
    cdef double sigma
    cdef int stop_flag
    cdef Source source
    cdef Workspace space
    cdef Extent extent
    cdef Part part
    cdef Signal signal

    def __cinit__(self, x, double sigma=0):
        cdef int64_t n = len(x)
        self.x, self.sigma = x.astype(float).tobytes(), sigma
        self.source.values.data, self.source.values.strides[0] = self.x, sizeof(double)
        self.source.shape[0], self.source.members = n, 1
        self.source.kind, self.source.itemsize = b"f", sizeof(double)
        self.space.runtime.kernels = best_kernels(PORTABLE)
        self.space.runtime.stop = &self.stop_flag
        if not open_workspace(&self.space, &self.source, 1):
            raise MemoryError
        move_to(&self.space, 0)
        self.part = Part(&self.space, 0, n, NULL, &self.sigma)
        if not (
            n >= LEAST_SAMPLES and measure_extents(&self.part, &self.extent)
            and load(&self.part, &self.sigma, 0, &self.signal)
        ):
            raise ValueError("give a finite series that varies by more than sigma")

    def __dealloc__(self):
        close_workspace(&self.space)

    cdef Interval interval(self, double period, int64_t peaks) except *:
        """Stand in for the search, with a narrow interval about a period."""
        cdef int64_t ticks = <int64_t>(period * 1000)
        if not (1 <= peaks <= period / 2 and 2 * (period + NODES) < self.part.stop < 10**6):
            raise ValueError("give a period that fits the series twice, and its peaks")
        return Interval(fraction(ticks - 1, 1000), fraction(ticks + 1, 1000), peaks)

    cdef Candidate candidate(self, double period, int64_t peaks) except *:
        cdef Interval interval = self.interval(period, peaks)
        cdef Candidate candidate
        make_candidate(&self.part, &self.sigma, &interval, False, &candidate)
        return candidate

    def mismatch(self, double period, int64_t parts=1):
        cdef Candidate candidate = self.candidate(period, parts)
        return mismatch_at_end(&self.signal, &candidate, candidate.period / parts, False)

    def blur(self, double period):
        cdef Candidate candidate = self.candidate(period, 1)
        return blur_of(&self.signal, &candidate, False)

    def steady_drift(self, double period):
        cdef Candidate candidate = self.candidate(period, 1)
        return steady_drift(&candidate)

    def judge_split(self, double period, int64_t parts):
        cdef Candidate candidate = self.candidate(period, parts)
        cdef double size
        return Finding(judge_split(&self.signal, &candidate, parts, &size)).name

    def fades(self, double period, int64_t parts):
        cdef Candidate candidate = self.candidate(period, parts)
        cdef double[3] splits
        mismatch_along(&self.signal, &candidate, candidate.period / parts, splits)
        return fades(splits, 0)

    def fades_on_fold(self, double period, int64_t parts):
        cdef Candidate candidate = self.candidate(period, parts)
        cdef Survey survey = survey_of(&self.signal, &candidate, parts)
        return fades_on_fold(self.signal, candidate, parts, &survey)

    def is_noise(self, double period, int64_t parts):
        cdef Candidate candidate = self.candidate(period, parts)
        cdef Survey survey = survey_of(&self.signal, &candidate, parts)
        return is_noise(&survey, &candidate, self.signal.error)

    def rises_above_noise(self, double period, int64_t parts):
        cdef Candidate candidate = self.candidate(period, parts)
        cdef Survey survey = survey_of(&self.signal, &candidate, parts)
        return rises_above_noise(&self.signal, &candidate, parts, &survey)

    def made_by_solver(self, double period, int64_t parts):
        cdef Candidate candidate = self.candidate(period, parts)
        cdef Survey survey = survey_of(&self.signal, &candidate, parts)
        return made_by_solver(&self.signal, &candidate, parts, survey.all.split)

    def major_peaks(self, double period):
        cdef Candidate candidate = self.candidate(period, 1)
        return major_peaks(&candidate)

    def refuted(self, double period, int64_t peaks):
        cdef Interval interval = self.interval(period, peaks)
        return examine(&self.part, &self.sigma, &interval, 2, False).refuted

    def hides_split(self, double period):
        cdef Interval interval = self.interval(period, 1)
        return hides_split(&self.part, &interval)

    def has_marginal_peaks(self):
        return has_marginal_peaks(self.part)

    def grows(self):
        return grows(&self.part, 0)

    def too_thin(self):
        return too_thin(&self.part)
