# Linear least squares with a few columns, by the normal equations.

cdef enum:
    COLUMNS = (CONTEXT + 1) * FEATURES + 1  # a constant, the other given ones, and the targets
    PENDING = 4  # rows that are added at once, which spares most loads and stores of the sums

cdef double RIDGE = 1e-12  # lets equal columns share their weight


cdef struct Regression:
    int given, columns
    int64_t rows
    double pending[PENDING][COLUMNS]
    double products[COLUMNS][COLUMNS]  # once solved, a target's column has its weights


cdef void start_regression(Regression* regression, int given, int targets) noexcept nogil:
    regression.given, regression.rows = given, 0
    regression.columns = 1 + checked(given + targets - 1, COLUMNS)
    memset(regression.products, 0, given * sizeof(regression.products[0]))


cdef void add_pending(Regression* regression) noexcept nogil:
    cdef int columns = regression.columns, i, j
    cdef double a, b, c, d
    for i in range(regression.given):
        a, b = regression.pending[0][i], regression.pending[1][i]
        c, d = regression.pending[2][i], regression.pending[3][i]
        # From an even column, so that pairs of them stay aligned. None below the diagonal is read.
        for j in range(i & ~1, columns):
            regression.products[i][j] += (
                (a * regression.pending[0][j] + b * regression.pending[1][j])
                + (c * regression.pending[2][j] + d * regression.pending[3][j])
            )


cdef inline void add_row(Regression* regression, const double* row) noexcept nogil:
    memcpy(regression.pending[regression.rows % PENDING], row, regression.columns * sizeof(double))
    regression.rows += 1
    if regression.rows % PENDING == 0:
        add_pending(regression)


cdef void solve(Regression* regression) noexcept nogil:
    cdef int given = regression.given, i, j, k
    cdef double factor
    for k in range(regression.rows % PENDING, PENDING):
        memset(regression.pending[k], 0, sizeof(regression.pending[k]))
    add_pending(regression)
    for k in range(given):
        regression.products[k][k] += regression.rows * RIDGE
    for k in range(given):
        for i in range(k + 1, given):
            factor = regression.products[k][i] / regression.products[k][k]
            for j in range(i, regression.columns):
                regression.products[i][j] -= factor * regression.products[k][j]
    for i in range(given, regression.columns):
        for k in range(given - 1, -1, -1):
            for j in range(k + 1, given):
                regression.products[k][i] -= regression.products[k][j] * regression.products[j][i]
            regression.products[k][i] /= regression.products[k][k]


cdef double squared_error(const Regression* regression, const double* row) noexcept nogil:
    cdef double total = 0, error
    cdef int target, i
    for target in range(regression.given, regression.columns):
        error = row[target]
        for i in range(regression.given):
            error -= regression.products[i][target] * row[i]
        total += error * error
    return total
