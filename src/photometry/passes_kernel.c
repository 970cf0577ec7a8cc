/* The passes of the fit of one source and a free blend. */
#include "photometry/lanes.h"
#include "photometry/passes.h"

/* What all rows of derivatives share is worked out for this many points at a time. Of 32 to 1024,
 * this was the quickest: a short tile keeps the loads of every row under way at once. */
enum { TILE = 64 };

INLINE flux_points tile_of(const flux_points *points, size_t first) {
    const size_t left = points->count - first;
    return (flux_points){left < TILE ? left : TILE, points->magnification + first,
                         points->flux + first, points->flux_error + first};
}

static size_t find_heaviest(const flux_points *points) {
    enum { GROUP = 4 * LANES };
    const double *error = points->flux_error;
    size_t heaviest = 0;
    double least = error[0];
    for (size_t first = 0; first < points->count; first += GROUP) {
        const size_t end = first + GROUP < points->count ? first + GROUP : points->count;
        if (end == first + GROUP) {
            const double *from = error + first;
            const vec lowest = vmin(vmin(vload(from), vload(from + LANES)),
                                    vmin(vload(from + 2 * LANES), vload(from + 3 * LANES)));
            if (all(lowest >= least)) {
                continue;
            }
        }
        for (size_t i = first; i < end; i++) {
            heaviest = error[i] < least ? i : heaviest;
            least = error[i] < least ? error[i] : least;
        }
    }
    return heaviest;
}

typedef struct {
    vec weight, a, f, aa, af, smallest;
} moment_lanes;

INLINE void add_moments(size_t at, size_t width, const flux_points *points,
                        const flux_origin *origin, double per_unit, moment_lanes *sums) {
    const vec magnification = load_part(points->magnification + at, width);
    const vec root = origin->least_error / load_part(points->flux_error + at, width);
    const vec weight = clear_idle(width, root * root);
    const vec a = magnification - origin->magnification;
    const vec weighted_f = weight * (load_part(points->flux + at, width) - origin->flux) * per_unit;
    const vec weighted_a = weight * a;
    sums->weight += weight;
    sums->a += weighted_a;
    sums->f += weighted_f;
    sums->aa += weighted_a * a;
    sums->af += weighted_f * a;
    sums->smallest = vmin(vmin(magnification, root), sums->smallest);
}

static flux_sums sum_moments(const flux_points *points, const flux_origin *origin) {
    moment_lanes sums = {.smallest = splat(1)};
    const double per_unit = 1 / origin->flux_unit;
    FOR_VECTORS(points->count, add_moments, points, origin, per_unit, &sums);
    return (flux_sums){total(sums.weight), total(sums.a),  total(sums.f),
                       total(sums.aa),     total(sums.af), smallest_of(sums.smallest)};
}

INLINE vec a_at(size_t at, size_t width, const flux_points *points, const flux_line *line) {
    return load_part(points->magnification + at, width) - line->origin.magnification;
}

/* The flux less the model. */
INLINE vec excess_at(size_t at, size_t width, const flux_points *points, const flux_line *line) {
    const vec f = load_part(points->flux + at, width) - line->origin.flux;
    return f - (line->source_flux * a_at(at, width, points, line) + line->intercept);
}

INLINE void add_residuals(size_t at, size_t width, const flux_points *points, const flux_line *line,
                          double *residuals, vec *chi2) {
    const vec residual =
        excess_at(at, width, points, line) / load_part(points->flux_error + at, width);
    *chi2 += residual * clear_idle(width, residual);
    if (residuals) {
        store_part(residuals + at, width, residual);
    }
}

static double sum_residuals(const flux_points *points, const flux_line *line, double *residuals) {
    /* Copies, which the compiler knows that the stores cannot change. */
    const flux_points own_points = *points;
    const flux_line own_line = *line;
    vec chi2 = {0};
    FOR_VECTORS(own_points.count, add_residuals, &own_points, &own_line, residuals, &chi2);
    return total(chi2);
}

/* What each point's derivative adds to the two sums of a response. Idle lanes hold 0. */
typedef struct {
    vec weight[TILE / LANES], pull[TILE / LANES];
} response_terms;

INLINE void find_terms(size_t at, size_t width, const flux_points *points, const flux_line *line,
                       response_terms *terms, vec *chi2) {
    const double unit = line->origin.flux_unit;
    const vec inverse = clear_idle(width, unit / load_part(points->flux_error + at, width));
    const vec root = inverse * (line->origin.least_error / unit);
    const vec excess = excess_at(at, width, points, line);
    const vec tilt = line->source_flux * (a_at(at, width, points, line) - line->mean_a);
    const vec residual = excess * inverse * (1 / unit);
    *chi2 += residual * residual;
    terms->weight[at / LANES] = root * root;
    terms->pull[at / LANES] = root * root * (excess - tilt) * (1 / unit);
}

/* A sum is one long chain, so several rows go through it side by side. */
enum { ROWS_AT_ONCE = 4 };

typedef struct {
    const double *row;
    vec origin, mean, flux_rate;
} response_lanes;

INLINE void add_terms(size_t at, size_t width, const response_terms *terms,
                      response_lanes sums[ROWS_AT_ONCE]) {
    UNROLLED
    for (int k = 0; k < ROWS_AT_ONCE; k++) {
        const vec d = load_part(sums[k].row + at, width) - sums[k].origin;
        sums[k].mean += terms->weight[at / LANES] * d;
        sums[k].flux_rate += terms->pull[at / LANES] * d;
    }
}

/* Takes the first few of `rows`. Where there are too few, the last is repeated. */
INLINE void add_rows(size_t count, const response_terms *terms, size_t rows, size_t stride,
                     const double *derivatives, flux_response *responses) {
    response_lanes sums[ROWS_AT_ONCE];
    UNROLLED
    for (size_t k = 0; k < ROWS_AT_ONCE; k++) {
        const size_t row = k < rows ? k : rows - 1;
        sums[k] = (response_lanes){.row = derivatives + row * stride,
                                   .origin = splat(responses[row].origin)};
    }
    FOR_VECTORS(count, add_terms, terms, sums);
    UNROLLED
    for (size_t k = 0; k < ROWS_AT_ONCE; k++) {
        if (k < rows) {
            responses[k].mean += total(sums[k].mean);
            responses[k].flux_rate += total(sums[k].flux_rate);
        }
    }
}

static double find_responses(const flux_points *points, const flux_line *line, size_t rows,
                             const double *derivatives, flux_response *responses) {
    const flux_line own_line = *line;
    for (size_t k = 0; k < rows; k++) {
        responses[k] = (flux_response){.origin = derivatives[k * points->count + line->heaviest]};
    }
    vec chi2 = {0};
    for (size_t first = 0; first < points->count; first += TILE) {
        const flux_points tile = tile_of(points, first);
        response_terms terms;
        FOR_VECTORS(tile.count, find_terms, &tile, &own_line, &terms, &chi2);
        for (size_t k = 0; k < rows; k += ROWS_AT_ONCE) {
            add_rows(tile.count, &terms, rows - k, points->count,
                     derivatives + k * points->count + first, responses + k);
        }
    }
    for (size_t k = 0; k < rows; k++) {
        responses[k].mean /= line->weight;
        responses[k].flux_rate /= line->spread;
    }
    return total(chi2);
}

/* The derivatives of each residual by the magnification, and by the source flux in its unit. */
typedef struct {
    vec by_magnification[TILE / LANES], by_flux[TILE / LANES];
} residual_slopes;

INLINE void find_slopes(size_t at, size_t width, const flux_points *points, const flux_line *line,
                        residual_slopes *slopes) {
    const double unit = line->origin.flux_unit;
    const vec inverse = -unit / load_part(points->flux_error + at, width);
    slopes->by_magnification[at / LANES] = inverse * (line->source_flux / unit);
    slopes->by_flux[at / LANES] = inverse * (a_at(at, width, points, line) - line->mean_a);
}

INLINE void project_part(size_t at, size_t width, const residual_slopes *slopes, const double *row,
                         const flux_response *response, double *result) {
    const vec d = load_part(row + at, width) - response->origin - response->mean;
    store_part(result + at, width,
               slopes->by_magnification[at / LANES] * d +
                   slopes->by_flux[at / LANES] * response->flux_rate);
}

static void project(const flux_points *points, const flux_line *line, size_t rows,
                    const double *derivatives, const flux_response *responses, double *jacobian) {
    const flux_line own_line = *line;
    for (size_t first = 0; first < points->count; first += TILE) {
        const flux_points tile = tile_of(points, first);
        residual_slopes slopes;
        FOR_VECTORS(tile.count, find_slopes, &tile, &own_line, &slopes);
        for (size_t k = 0; k < rows; k++) {
            const size_t start = k * points->count + first;
            const flux_response response = responses[k];
            FOR_VECTORS(tile.count, project_part, &slopes, derivatives + start, &response,
                        jacobian + start);
        }
    }
}

const flux_passes KERNEL(flux_passes) = {find_heaviest, sum_moments, sum_residuals, find_responses,
                                         project};
