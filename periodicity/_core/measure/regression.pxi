# Linear least squares with a few columns, by the normal equations.

cdef enum:
    COLUMNS = (CONTEXT + 1) * FEATURES + 1  # a constant, the other given ones, and the targets


cdef struct Regression:
    int given, columns
    int64_t rows
    double products[COLUMNS][COLUMNS]  # once solved, a target's column has its weights


cdef void start_regression(Regression* regression, int given, int targets) noexcept nogil:
    regression.given, regression.rows = given, 0
    regression.columns = 1 + checked(given + targets - 1, COLUMNS)
    memset(regression.products, 0, given * sizeof(regression.products[0]))


cdef void add_row(Regression* regression, const double* row) noexcept nogil:
    cdef int columns = regression.columns, i, j
    cdef double factor
    regression.rows += 1
    for i in range(regression.given):
        factor = row[i]
        # From an even column, so that pairs of them stay aligned. None below the diagonal is read.
        for j in range(i & ~1, columns):
            regression.products[i][j] += factor * row[j]


cdef void solve(Regression* regression) noexcept nogil:
    cdef int given = regression.given, i, j, k
    cdef double factor
    for k in range(given):  # so that equal columns share their weight
        regression.products[k][k] += regression.rows * STIFFNESS * STIFFNESS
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
