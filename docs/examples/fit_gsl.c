/* Fits a binary lens with GSL's nonlinear least squares and the library's derivatives.
 *
 *     fit_gsl S Q RHO T0 U0 TE ALPHA {mag|flux} FILE [{mag|flux} FILE]...
 *
 * The numbers are the starting model. Without arguments it fits simulated data.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <aelens/aelens.h>
#include <gsl/gsl_blas.h>
#include <gsl/gsl_multifit_nlinear.h>
#include <gsl/gsl_randist.h>

enum { S, Q, RHO, T0, U0, TE, ALPHA, PARAMETERS };
static const char *const NAMES[PARAMETERS] = {"s", "q", "rho", "t0", "u0", "tE", "alpha"};

enum { MAX_SETS = 64, MAX_ITERATIONS = 200 };

typedef struct {
    size_t count;
    const double *t, *flux, *flux_error;
} data_set;

typedef struct {
    double start[PARAMETERS];
    size_t set_count, point_count;
    data_set sets[MAX_SETS];
    aelens_table *tables[MAX_SETS];
    double *magnification, *derivatives; /* room for any one data set */
} problem;

static void require(int condition, const char *message) {
    if (!condition) {
        fprintf(stderr, "%s\n", message);
        exit(EXIT_FAILURE);
    }
}

static void check(aelens_status status) {
    require(status >= 0, aelens_status_message(status));
}

/* GSL varies x, the change from the start. These go by their logarithms, and so stay positive. */
static int is_logarithmic(int k) {
    return k == S || k == Q || k == RHO || k == TE;
}

static void parameters_at(const problem *fit, const gsl_vector *x, double *p) {
    for (int k = 0; k < PARAMETERS; k++) {
        const double change = gsl_vector_get(x, k);
        p[k] = is_logarithmic(k) ? fit->start[k] * exp(change) : fit->start[k] + change;
    }
}

/* `derivatives` may be null. */
static aelens_status light_curve(const double *p, const data_set *set, double *magnification,
                                 double *derivatives) {
    aelens_model model = aelens_model_default();
    aelens_output output = aelens_output_default();
    double *values[] = {&model.s,  &model.q,  &model.rho,  &model.t0,
                        &model.u0, &model.tE, &model.alpha};
    double **rates[] = {&output.d_s,  &output.d_q,  &output.d_rho,  &output.d_t0,
                        &output.d_u0, &output.d_tE, &output.d_alpha};
    for (int k = 0; k < PARAMETERS; k++) {
        *values[k] = p[k];
        *rates[k] = derivatives ? derivatives + k * set->count : NULL;
    }
    output.magnification = magnification;
    return aelens_light_curve(&model, set->count, set->t, NULL, &output);
}

static int residuals(const gsl_vector *x, void *context, gsl_vector *f) {
    const problem *fit = context;
    double p[PARAMETERS];
    parameters_at(fit, x, p);
    double *next = f->data;
    for (const data_set *set = fit->sets; set < fit->sets + fit->set_count; set++) {
        aelens_flux_fit fluxes;
        if (light_curve(p, set, fit->magnification, NULL) < 0 ||
            aelens_fit_fluxes(set->count, fit->magnification, set->flux, set->flux_error, &fluxes,
                              next) < 0) {
            gsl_vector_set_all(f, 1e100); /* so that GSL tries a shorter step */
            break;
        }
        next += set->count;
    }
    return GSL_SUCCESS;
}

static int jacobian(const gsl_vector *x, void *context, gsl_matrix *J) {
    const problem *fit = context;
    double p[PARAMETERS];
    parameters_at(fit, x, p);
    size_t row = 0;
    for (const data_set *set = fit->sets; set < fit->sets + fit->set_count; set++) {
        double *d = fit->derivatives;
        check(light_curve(p, set, fit->magnification, d));
        check(aelens_residual_jacobian(set->count, fit->magnification, set->flux, set->flux_error,
                                       PARAMETERS, d, d));
        for (size_t i = 0; i < set->count; i++, row++) {
            for (int k = 0; k < PARAMETERS; k++) {
                gsl_matrix_set(J, row, k, d[k * set->count + i] * (is_logarithmic(k) ? p[k] : 1));
            }
        }
    }
    return GSL_SUCCESS;
}

static void print_solution(const problem *fit, const gsl_multifit_nlinear_workspace *solver) {
    double p[PARAMETERS];
    double covariance[PARAMETERS][PARAMETERS];
    gsl_matrix_view view = gsl_matrix_view_array(covariance[0], PARAMETERS, PARAMETERS);
    parameters_at(fit, gsl_multifit_nlinear_position(solver), p);
    gsl_multifit_nlinear_covar(gsl_multifit_nlinear_jac(solver), 0, &view.matrix);
    for (int k = 0; k < PARAMETERS; k++) {
        const double error = sqrt(covariance[k][k]) * (is_logarithmic(k) ? p[k] : 1);
        printf("%-5s = %.11g +- %.2g\n", NAMES[k], p[k], error);
    }
    const double norm = gsl_blas_dnrm2(gsl_multifit_nlinear_residual(solver));
    printf("chi2  = %.3f for %zu points\n", norm * norm, fit->point_count);
}

/* GSL aborts if no parameter has any effect. */
static void check_start(const problem *fit) {
    for (const data_set *set = fit->sets; set < fit->sets + fit->set_count; set++) {
        aelens_flux_fit fluxes;
        check(light_curve(fit->start, set, fit->magnification, NULL));
        require(aelens_fit_fluxes(set->count, fit->magnification, set->flux, set->flux_error,
                                  &fluxes, NULL) != AELENS_DEGENERATE_FLUXES,
                "the model is constant over a file: are its times and t0 on one scale?");
    }
}

static int solve(problem *fit) {
    gsl_multifit_nlinear_fdf functions = {
        .f = residuals, .df = jacobian, .n = fit->point_count, .p = PARAMETERS, .params = fit};
    const gsl_multifit_nlinear_parameters settings = gsl_multifit_nlinear_default_parameters();
    gsl_multifit_nlinear_workspace *solver = gsl_multifit_nlinear_alloc(
        gsl_multifit_nlinear_trust, &settings, fit->point_count, PARAMETERS);
    double no_change[PARAMETERS] = {0};
    const gsl_vector_view x = gsl_vector_view_array(no_change, PARAMETERS);
    gsl_multifit_nlinear_init(&x.vector, &functions, solver);

    int reason = 0;
    const int status =
        gsl_multifit_nlinear_driver(MAX_ITERATIONS, 1e-4, 1e-6, 0, NULL, NULL, &reason, solver);
    print_solution(fit, solver);
    gsl_multifit_nlinear_free(solver);
    return status;
}

static void add_set(problem *fit, data_set set) {
    fit->sets[fit->set_count++] = set;
    fit->point_count += set.count;
}

static void read_arguments(problem *fit, int count, char **words) {
    const char *usage = "Usage: fit_gsl [S Q RHO T0 U0 TE ALPHA {mag|flux} FILE...]";
    require(count > PARAMETERS && (count - PARAMETERS) % 2 == 0, usage);
    require(count <= PARAMETERS + 2 * MAX_SETS, "too many files: raise MAX_SETS");
    for (int k = 0; k < PARAMETERS; k++) {
        char *end = NULL;
        fit->start[k] = strtod(words[k], &end);
        require(end != words[k] && *end == '\0', usage);
        require(!is_logarithmic(k) || fit->start[k] > 0, "s, q, rho and tE must be positive");
    }
    require(fabs(fit->start[ALPHA]) <= 4 * acos(-1), "alpha must be in radians");
    for (int i = PARAMETERS; i < count; i += 2) {
        const int is_mag = strcmp(words[i], "mag") == 0;
        require(is_mag || strcmp(words[i], "flux") == 0, usage);
        const int kind = is_mag ? AELENS_PHOTOMETRY_MAG : AELENS_PHOTOMETRY_FLUX;
        aelens_table *table = NULL;
        char message[AELENS_MESSAGE_SIZE];
        require(aelens_photometry_read(words[i + 1], kind, &table, message, sizeof message) >= 0,
                message);
        if (message[0]) {
            fprintf(stderr, "%s\n", message);
        }
        fit->tables[fit->set_count] = table;
        add_set(fit, (data_set){aelens_table_rows(table), aelens_table_column(table, 0),
                                aelens_table_column(table, 1), aelens_table_column(table, 2)});
    }
}

static void simulate(problem *fit) {
    static const double TRUTH[PARAMETERS] = {1.1, 0.004, 0.01, 100, 0.1, 30, 0.8};
    static const double START[PARAMETERS] = {1.105, 0.0045, 0.012, 100.1, 0.102, 29, 0.81};
    enum { COUNT = 600 };
    static double t[COUNT], flux[COUNT], flux_error[COUNT];
    for (int i = 0; i < COUNT; i++) {
        t[i] = 70 + 0.1 * i;
        flux_error[i] = 5;
    }
    add_set(fit, (data_set){COUNT, t, flux, flux_error});
    check(light_curve(TRUTH, &fit->sets[0], flux, NULL));
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_mt19937);
    for (int i = 0; i < COUNT; i++) {
        flux[i] = 100 * flux[i] + 20 + gsl_ran_gaussian(rng, flux_error[i]);
    }
    gsl_rng_free(rng);
    memcpy(fit->start, START, sizeof START);
}

int main(int argc, char **argv) {
    static problem fit;
    if (argc > 1) {
        read_arguments(&fit, argc - 1, argv + 1);
    } else {
        simulate(&fit);
    }
    require(fit.point_count >= PARAMETERS + 2 * fit.set_count,
            "there are fewer points than unknowns");
    fit.magnification = calloc(fit.point_count, (1 + PARAMETERS) * sizeof(double));
    require(fit.magnification != NULL, "out of memory");
    fit.derivatives = fit.magnification + fit.point_count;

    check_start(&fit);
    const int status = solve(&fit);

    free(fit.magnification);
    for (size_t i = 0; i < fit.set_count; i++) {
        aelens_table_free(fit.tables[i]);
    }
    require(status == GSL_SUCCESS, "the fit did not converge");
    return 0;
}
