#include "model.h"

#include <math.h>

#include "masses.h"

static const double RADIANS_PER_DEGREE = 3.14159265358979323846 / 180;

static const char *orbit_name(int orbit) {
    static const char *const NAMES[] = {[AELENS_ORBIT_LINEAR] = "linear",
                                        [AELENS_ORBIT_CIRCULAR] = "circular",
                                        [AELENS_ORBIT_KEPLERIAN] = "keplerian"};
    return (size_t)orbit < sizeof NAMES / sizeof NAMES[0] ? NAMES[orbit] : NULL;
}

static void read_numbers(const argument_list *arguments, aelens_model *model) {
    const struct {
        flag_id flag;
        double *field;
    } fields[] = {
        {FLAG_S, &model->s},
        {FLAG_Q, &model->q},
        {FLAG_RHO, &model->rho},
        {FLAG_T0, &model->t0},
        {FLAG_U0, &model->u0},
        {FLAG_TE, &model->tE},
        {FLAG_PIEN, &model->piEN},
        {FLAG_PIEE, &model->piEE},
        {FLAG_T0_KEP, &model->t0_kep},
        {FLAG_DS_DT, &model->ds_dt},
        {FLAG_DALPHA_DT, &model->dalpha_dt},
        {FLAG_DSZ_DT, &model->dsz_dt},
        {FLAG_SZ, &model->sz},
        {FLAG_SEMI_MAJOR, &model->semi_major},
    };
    for (size_t i = 0; i < sizeof fields / sizeof fields[0]; i++) {
        *fields[i].field = number_or(arguments, fields[i].flag, *fields[i].field);
    }
}

bool read_angle(cli_job *job, const argument_list *arguments, flag_id radians, flag_id degrees,
                double *angle) {
    const argument *plain = find_flag(arguments, radians);
    if (plain && find_flag(arguments, degrees)) {
        return refuse(job, "give --%s or --%s, not both", FLAGS[radians].name, FLAGS[degrees].name);
    }
    *angle = plain ? plain->number : RADIANS_PER_DEGREE * number_or(arguments, degrees, NAN);
    if (plain && isfinite(*angle) && fabs(*angle) > 720 * RADIANS_PER_DEGREE) {
        warn(job, "--%s is in radians, and %g is more than two turns; for degrees, write --%s",
             FLAGS[radians].name, *angle, FLAGS[degrees].name);
    }
    return true;
}

/* The library judges a model only in a call, so make a cheap one where the orbit is defined. */
static aelens_status judge_model(const aelens_model *model) {
    const double t = isnan(model->t0_kep) ? model->t0 : model->t0_kep;
    const double zero = 0;
    double magnification = 0;
    aelens_output output = aelens_output_default();
    output.magnification = &magnification;
    aelens_options options = aelens_options_default();
    options.rel_tol = 0.1;
    return aelens_light_curve_parallax(model, 1, &t, &zero, &zero, &options, &output);
}

static bool read_parallax(cli_job *job, const argument_list *arguments, cli_model *model) {
    aelens_parallax *parallax = &model->parallax;
    if (!REQUIRE_FLAGS(job, arguments, FLAG_PIEN, FLAG_PIEE, FLAG_COORDS, FLAG_TIME_SCALE) ||
        !choose_for_flag(job, arguments, FLAG_TIME_SCALE, aelens_time_scale_name,
                         AELENS_TIME_JD_UTC, &parallax->time_scale)) {
        return false;
    }
    const char *coordinates = find_flag(arguments, FLAG_COORDS)->text;
    const aelens_status status =
        aelens_parse_coordinates(coordinates, &parallax->ra, &parallax->dec);
    if (status < 0) {
        return refuse(job, "--coords \"%s\": %s", coordinates, aelens_status_message(status));
    }
    parallax->t0_par = number_or(arguments, FLAG_T0_PAR, model->model.t0);
    parallax->time_offset = number_or(arguments, FLAG_TIME_OFFSET, 0);
    double north = 0;
    double east = 0;
    return accept_status(
        job, aelens_parallax_offsets(parallax, 1, &parallax->t0_par, &north, &east, NULL), NULL);
}

bool read_model(cli_job *job, const argument_list *arguments, cli_model *model) {
    *model = (cli_model){.model = aelens_model_default(),
                         .has_parallax = has_group(arguments, GROUP_PARALLAX),
                         .has_orbit = has_group(arguments, GROUP_ORBIT),
                         .parallax = aelens_parallax_default()};
    const flag_id alpha = find_flag(arguments, FLAG_ALPHA_DEG) ? FLAG_ALPHA_DEG : FLAG_ALPHA;
    read_numbers(arguments, &model->model);
    if (!read_angle(job, arguments, FLAG_ALPHA, FLAG_ALPHA_DEG, &model->model.alpha) ||
        !REQUIRE_FLAGS(job, arguments, FLAG_S, FLAG_Q, FLAG_RHO, FLAG_T0, FLAG_U0, FLAG_TE,
                       alpha) ||
        !choose_for_flag(job, arguments, FLAG_ORBIT, orbit_name, 0, &model->model.orbit) ||
        !read_companions(job, arguments, model->companions, &model->model) ||
        !accept_status(job, judge_model(&model->model), NULL)) {
        return false;
    }
    return !model->has_parallax || read_parallax(job, arguments, model);
}

bool warn_of_date_offset(cli_job *job, const cli_model *model, const char *name, double time) {
    /* Half the gap between the two offsets, which is 68 years. */
    const double slack = 25000;
    const double gap = fabs(time - model->model.t0);
    const double offset = gap > 2450000 - slack ? 2450000 : 2400000;
    if (!(fabs(gap - offset) <= slack)) {
        return false;
    }
    warn(job, "%s: the time %.12g and t0 = %.12g differ by about %.0f; write both in the same way",
         name, time, model->model.t0, offset);
    return true;
}

void warn_of_date_offsets(cli_job *job, const cli_model *model, const char *name,
                          const aelens_table *epochs) {
    const double *t = aelens_table_column(epochs, 0);
    size_t row = 0;
    while (row < aelens_table_rows(epochs) && !warn_of_date_offset(job, model, name, t[row])) {
        row++;
    }
}
