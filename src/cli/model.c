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

bool read_angle(cli_job *job, const argument_list *arguments, flag_id radians, flag_id degrees,
                double *angle) {
    const argument *plain = find_flag(arguments, radians);
    if (plain && find_flag(arguments, degrees)) {
        return refuse(job, "give --%s or --%s, not both", describe_flag(radians).name,
                      describe_flag(degrees).name);
    }
    *angle = plain ? plain->number : RADIANS_PER_DEGREE * number_or(arguments, degrees, NAN);
    if (plain && isfinite(*angle) && fabs(*angle) > 720 * RADIANS_PER_DEGREE) {
        warn(job, "--%s is in radians, and %g is more than two turns; for degrees, write --%s",
             describe_flag(radians).name, *angle, describe_flag(degrees).name);
    }
    return true;
}

bool has_parameter(const argument_list *arguments, const char *name) {
    return find_flag(arguments, flag_of_parameter(name)) ||
           find_flag(arguments, flag_in_degrees(name));
}

static bool read_numbers(cli_job *job, const argument_list *arguments, aelens_model *model) {
    bool ok = true;
    for (int number = 0; ok && aelens_parameter_name(number); number++) {
        const char *name = aelens_parameter_name(number);
        if ((aelens_parameter_traits(number) & AELENS_TRAIT_FIELD) &&
            has_parameter(arguments, name)) {
            const flag_id plain = flag_of_parameter(name);
            const flag_id degrees = flag_in_degrees(name);
            double value = number_or(arguments, plain, NAN);
            ok = (degrees == NO_FLAG || read_angle(job, arguments, plain, degrees, &value)) &&
                 accept_status(job, aelens_model_set(model, number, value), NULL);
        }
    }
    return ok;
}

static bool read_origin(cli_job *job, const argument_list *arguments, aelens_model *model) {
    const argument *companion = find_flag(arguments, FLAG_ORIGIN_COMPANION);
    model->origin_companion = companion ? (int)companion->count : model->origin_companion;
    return (!companion || REQUIRE_FLAGS(job, arguments, FLAG_ORIGIN)) &&
           choose_for_flag(job, arguments, FLAG_ORIGIN, aelens_origin_name, 0, &model->origin);
}

/* The library judges a model only in a call, so make a cheap one where the orbit is defined. */
static bool judge_model(cli_job *job, const aelens_model *model) {
    const double t = isnan(model->t0_kep) ? model->t0 : model->t0_kep;
    const double zero = 0;
    double magnification = 0;
    aelens_output output = aelens_output_default();
    output.magnification = &magnification;
    output.source = 1;
    aelens_options options = aelens_options_default();
    options.rel_tol = 0.1;
    return accept_status(
        job, aelens_light_curve_parallax(model, 1, &t, &zero, &zero, &options, &output), NULL);
}

bool set_flux_ratio(cli_job *job, cli_model *model, double ratio) {
    model->model.flux_ratio = ratio;
    return judge_model(job, &model->model);
}

static bool check_second_source(cli_job *job, const argument_list *arguments, cli_model *model) {
    const bool has_own_line = !isnan(model->model.t0_2) || !isnan(model->model.u0_2);
    model->has_two_sources = has_own_line || !isnan(model->model.q_source);
    if (has_own_line) {
        return REQUIRE_FLAGS(job, arguments, flag_of_parameter("t0_2"), flag_of_parameter("u0_2"));
    }
    return model->has_two_sources || !has_group(arguments, GROUP_SECOND_DARKENING) ||
           refuse(job,
                  "there is no second source to darken: give --t0-2 and --u0-2, or --q-source");
}

static bool read_target(cli_job *job, const argument_list *arguments, cli_model *model) {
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
    if (!read_numbers(job, arguments, &model->model) ||
        !REQUIRE_FLAGS(job, arguments, FLAG_S, FLAG_Q, FLAG_RHO, FLAG_T0, FLAG_U0, FLAG_TE,
                       alpha) ||
        !choose_for_flag(job, arguments, FLAG_ORBIT, orbit_name, 0, &model->model.orbit) ||
        !read_companions(job, arguments, model->companions, &model->model) ||
        !read_origin(job, arguments, &model->model) ||
        !check_second_source(job, arguments, model) || !judge_model(job, &model->model)) {
        return false;
    }
    return !model->has_parallax || read_target(job, arguments, model);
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
