// The assignment against brute force, and Sinkhorn against its optimality conditions.
#include "check.h"
#include "numeric/assignment.h"
#include "numeric/column_products.h"

// For each set of columns, the least cost of giving them to the first rows.
static double brute_force(const Matrix *costs) {
    size_t sets = (size_t)1 << costs->columns;
    double *least = allocate(sets, sizeof *least), best = HUGE_VAL;
    for (size_t set = 1; set < sets; set++) {
        size_t rows = (size_t)__builtin_popcountll(set);
        least[set] = HUGE_VAL;
        for (size_t c = 0; c < costs->columns && rows <= costs->rows; c++)
            if (set >> c & 1)
                least[set] =
                    fmin(least[set], least[set ^ (size_t)1 << c] + matrix_row(costs, rows - 1)[c]);
        if (rows == costs->rows)
            best = fmin(best, least[set]);
    }
    free(least);
    return best;
}

static void assignment_is_optimal(size_t rows, size_t columns, bool has_ties) {
    Matrix costs = any_matrix(rows, columns);
    for (size_t i = 0; i < rows * columns; i++)
        costs.values[i] = has_ties ? floor(3 * costs.values[i]) : costs.values[i] - 0.5;
    uint32_t given[16], taken = 0;
    double total = assign_rows(&costs, given), sum = 0;
    for (size_t r = 0; r < rows; r++) {
        CHECK(given[r] < columns && !(taken >> given[r] & 1));
        taken |= 1U << given[r];
        sum += matrix_row(&costs, r)[given[r]];
    }
    CHECK_CLOSE(sum, total, 1e-12);
    CHECK_CLOSE(total, brute_force(&costs), 1e-12);
    matrix_free(&costs);
}

// The optimum has the margins, and cost + ε log P is a row's term plus a column's.
static void transport_is_optimal(size_t rows, size_t columns, double epsilon) {
    Matrix costs = any_matrix(rows, columns), from = any_topics(rows, 1),
           to = any_topics(columns, 1);
    Matrix plan = sinkhorn(&costs, from.values, to.values, epsilon);
    double *arrived = matrix_column_sums(&plan);
    for (size_t i = 0; i < rows * columns; i++)
        costs.values[i] += epsilon * log(plan.values[i]);
    for (size_t r = 0; r < rows; r++) {
        const double *row = matrix_row(&costs, r);
        CHECK_CLOSE(vector_sum(matrix_row(&plan, r), columns), from.values[r], 1e-9);
        for (size_t c = 0; c < columns; c++) {
            CHECK_CLOSE(arrived[c], to.values[c], 1e-9);
            CHECK_CLOSE(row[c] - row[0], costs.values[c] - costs.values[0], 1e-9);
        }
    }
    free(arrived);
    matrix_free(&costs);
    matrix_free(&from);
    matrix_free(&to);
    matrix_free(&plan);
}

static void column_products_match_the_plain_loop(size_t rows, size_t width) {
    Matrix drawn = any_matrix(2 * rows, width);
    float *a = allocate(2 * rows * width, sizeof *a), *b = a + rows * width;
    for (size_t i = 0; i < 2 * rows * width; i++)
        a[i] = (float)drawn.values[i];
    Matrix products = column_products(a, b, rows, width);
    for (size_t i = 0; i < width; i++)
        for (size_t j = 0; j < width; j++) {
            double sum = 0;
            for (size_t r = 0; r < rows; r++)
                sum += (double)a[r * width + i] * b[r * width + j];
            CHECK_CLOSE(matrix_row(&products, i)[j], sum, 1e-4);
        }
    free(a);
    matrix_free(&drawn);
    matrix_free(&products);
}

int main(void) {
    for (size_t round = 0; round < 10; round++)
        column_products_match_the_plain_loop(1 + any_below(400), PRODUCT_TILE * (1 + any_below(3)));
    for (size_t round = 0; round < 500; round++) {
        size_t rows = 1 + any_below(8);
        assignment_is_optimal(rows, rows + any_below(3), round % 2);
        transport_is_optimal(rows, 1 + any_below(8), round % 2 ? 0.1 : 1);
    }
    return 0;
}
