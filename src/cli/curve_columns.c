#include "curve_columns.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    int *numbers;
    size_t count;
    size_t leading; /* how many have their columns among those of each band */
} parameter_list;

static void add_parameter(parameter_list *list, int number) {
    for (size_t i = 0; i < list->count; i++) {
        if (list->numbers[i] == number) {
            return;
        }
    }
    list->numbers[list->count++] = number;
}

/* The places of these columns are fixed for ever. */
static void list_leading(const cli_model *model, const cli_settings *settings,
                         parameter_list *list) {
    const int orbit = model->model.orbit;
    const struct {
        const char *name;
        bool applies;
    } candidates[] = {
        {"s", true},
        {"q", true},
        {"rho", true},
        {"t0", true},
        {"u0", true},
        {"tE", true},
        {"alpha", true},
        {"piEN", model->has_parallax},
        {"piEE", model->has_parallax},
        {"ds_dt", model->has_orbit},
        {"dalpha_dt", model->has_orbit},
        {"dsz_dt", orbit != AELENS_ORBIT_LINEAR},
        {"sz", orbit == AELENS_ORBIT_KEPLERIAN},
        {"semi_major", orbit == AELENS_ORBIT_KEPLERIAN},
        {"u1", settings->first.coefficients >= 1},
        {"u2", settings->first.coefficients >= 2},
    };
    for (size_t i = 0; i < sizeof candidates / sizeof candidates[0]; i++) {
        if (candidates[i].applies) {
            add_parameter(list, aelens_parameter_number(candidates[i].name));
        }
    }
    for (int k = 0; k < 3 * (int)model->model.companion_count; k++) {
        add_parameter(list, aelens_parameter_number("s2") + k);
    }
    list->leading = list->count;
}

static void list_trailing(const argument_list *arguments, const cli_settings *settings,
                          parameter_list *list) {
    for (int number = 0; aelens_parameter_name(number); number++) {
        const char *name = aelens_parameter_name(number);
        const flag_spec flag = describe_flag(flag_of_parameter(name));
        const int traits = aelens_parameter_traits(number);
        const bool varies = (traits & AELENS_TRAIT_FIELD) && !(traits & AELENS_TRAIT_REFERENCE);
        /* An orbit's parameters lead, and one that its kind does not take has no column. */
        if (varies && !(flag.groups & GROUP_ORBIT) && has_parameter(arguments, name)) {
            add_parameter(list, number);
        }
    }
    for (int k = 0; k < settings->second.coefficients; k++) {
        add_parameter(list, aelens_parameter_number(k == 0 ? "u1_2" : "u2_2"));
    }
}

static bool wants_sky(const argument_list *arguments) {
    return find_flag(arguments, FLAG_SKY) || find_flag(arguments, FLAG_SKY_JACOBIAN);
}

static void add_position_derivatives(const argument_list *arguments, result_table *results) {
    aelens_output *output = &results->output;
    const size_t count = output->by_count;
    if (find_flag(arguments, FLAG_CENTROID_JACOBIAN)) {
        add_parameter_columns(results, "d_centroid_x_", &output->centroid_x_jacobian, 0, count);
        add_parameter_columns(results, "d_centroid_y_", &output->centroid_y_jacobian, 0, count);
    }
    if (find_flag(arguments, FLAG_SKY_JACOBIAN)) {
        add_parameter_columns(results, "d_north_", &output->north_jacobian, 0, count);
        add_parameter_columns(results, "d_east_", &output->east_jacobian, 0, count);
    }
}

static void add_columns(const argument_list *arguments, const cli_model *model,
                        const parameter_list *by, result_table *results) {
    aelens_output *output = &results->output;
    const bool with_status = find_flag(arguments, FLAG_JACOBIAN_STATUS);
    const bool jacobian = with_status || find_flag(arguments, FLAG_JACOBIAN);
    output->by = by->numbers;
    output->by_count = by->count;
    add_shared_column(results, "x", &output->x);
    add_shared_column(results, "y", &output->y);
    add_error_and_status(results);
    if (model->has_orbit) {
        add_shared_column(results, "s", &output->s);
    }
    if (find_flag(arguments, FLAG_CENTROID) || find_flag(arguments, FLAG_CENTROID_JACOBIAN)) {
        add_centroid(results);
    }
    if (jacobian) {
        add_parameter_columns(results, "d_", &output->jacobian, 0, by->leading);
    }
    if (with_status) {
        add_derivatives_status(results);
    }
    const size_t leading = results->column_count;
    if (wants_sky(arguments)) {
        add_sky(results);
    }
    if (jacobian) {
        add_parameter_columns(results, "d_", &output->jacobian, by->leading, by->count);
    }
    add_position_derivatives(arguments, results);
    let_columns_trail(results, leading);
}

static bool check_requests(cli_job *job, const argument_list *arguments, const cli_model *model) {
    const argument *source = find_flag(arguments, FLAG_SOURCE);
    if (source && source->count != 1 && source->count != 2) {
        return refuse(job, "--source must be 1 or 2");
    }
    if (source && source->count == 2 && !model->has_two_sources) {
        return accept_status(job, AELENS_NO_SECOND_SOURCE, NULL);
    }
    return !wants_sky(arguments) ||
           (REQUIRE_FLAGS(job, arguments, flag_of_parameter("thetaE"), FLAG_PIEN, FLAG_PIEE,
                          FLAG_COORDS, FLAG_TIME_SCALE) &&
            (model->model.piEN != 0 || model->model.piEE != 0 ||
             accept_status(job, AELENS_NO_DIRECTION, NULL)));
}

bool choose_columns(cli_job *job, const argument_list *arguments, const cli_model *model,
                    const cli_settings *settings, curve_columns *columns) {
    int known = 0;
    while (aelens_parameter_name(known)) {
        known++;
    }
    columns->by = allocate(job, (size_t)known, sizeof *columns->by);
    if (!columns->by || !check_requests(job, arguments, model)) {
        return false;
    }
    parameter_list by = {.numbers = columns->by};
    list_leading(model, settings, &by);
    list_trailing(arguments, settings, &by);

    const argument *source = find_flag(arguments, FLAG_SOURCE);
    start_results(&columns->first, settings);
    add_columns(arguments, model, &by, &columns->first);
    columns->first.output.source = source ? (int)source->count : 0;
    if (!source && model->has_two_sources && isnan(model->model.flux_ratio)) {
        start_results(&columns->second, settings);
        add_columns(arguments, model, &by, &columns->second);
        columns->first.output.source = 1;
        columns->second.output.source = 2;
        columns->first.second_source = &columns->second;
    }
    return true;
}

void free_columns(curve_columns *columns) {
    free_results(&columns->first);
    free_results(&columns->second);
    free(columns->by);
}
