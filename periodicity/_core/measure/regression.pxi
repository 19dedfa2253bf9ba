# Linear least squares with a few columns, by the normal equations.

cdef enum:
    COLUMNS = (CONTEXT + 1) * FEATURES + 2  # a constant, other given ones, targets; an even number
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
    memset(regression.pending, 0, sizeof(regression.pending))
    memset(regression.products, 0, (given + 1) * sizeof(regression.products[0]))


cdef void add_pending(Regression* regression) noexcept nogil:
    """Two rows of the products at a time. None below the diagonal is read."""
    cdef int64_t given = regression.given, columns = regression.columns, i, j, row, k
    cdef Vector[PAIR][PENDING] left
    cdef Vector[PENDING] right
    for i from 0 <= i < given by PAIR:
        for k in range(PENDING):
            for row in range(PAIR):
                left[row][k] = all_of(regression.pending[k][i + row])
        for j from i <= j < columns by WIDTH:
            for k in range(PENDING):
                right[k] = load(&regression.pending[k][j])
            for row in range(PAIR):
                add_to(&regression.products[i + row][j], (
                    (left[row][0] * right[0] + left[row][1] * right[1])
                    + (left[row][2] * right[2] + left[row][3] * right[3])
                ))


cdef inline double* new_row(Regression* regression) noexcept nogil:
    """For the caller to fill."""
    cdef int64_t place = regression.rows & (PENDING - 1)
    if regression.rows and not place:
        add_pending(regression)
    regression.rows += 1
    return regression.pending[place]


cdef void solve(Regression* regression) noexcept nogil:
    cdef int given = regression.given, i, j, k
    cdef double factor
    for k in range((regression.rows - 1) % PENDING + 1, PENDING):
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


cdef inline double squared_error(const Regression* regression, const double* row) noexcept nogil:
    cdef double total = 0, error
    cdef int target, i
    for target in range(regression.given, regression.columns):
        error = row[target]
        for i in range(regression.given):
            error -= regression.products[i][target] * row[i]
        total += error * error
    return total
