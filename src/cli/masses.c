#include "masses.h"

#include <math.h>

#include "input.h"
#include "model.h"

static const char *motion_name(int motion) {
    static const char *const NAMES[] = {
        [AELENS_COMPANION_AT_REST] = "rest", [AELENS_COMPANION_COPLANAR] = "coplanar"};
    return (size_t)motion < sizeof NAMES / sizeof NAMES[0] ? NAMES[motion] : NULL;
}

static size_t count_companions(const argument_list *arguments) {
    for (flag_id flag = FLAG_LAST_OF_COMPANIONS; flag >= FLAG_S2; flag--) {
        if (find_flag(arguments, flag)) {
            return 1 + (size_t)(flag - FLAG_S2) / FLAGS_OF_A_COMPANION;
        }
    }
    return 0;
}

static bool read_companion(cli_job *job, const argument_list *arguments, size_t index,
                           aelens_companion *companion) {
    const flag_id s = COMPANION_FLAG(FLAG_S2, index);
    const flag_id q = COMPANION_FLAG(FLAG_Q2, index);
    const flag_id radians = COMPANION_FLAG(FLAG_PSI2, index);
    const flag_id degrees = COMPANION_FLAG(FLAG_PSI2_DEG, index);
    *companion = aelens_companion_default();
    companion->s = number_or(arguments, s, NAN);
    companion->q = number_or(arguments, q, NAN);
    return REQUIRE_FLAGS(job, arguments, s, q, find_flag(arguments, degrees) ? degrees : radians) &&
           read_angle(job, arguments, radians, degrees, &companion->psi) &&
           choose_for_flag(job, arguments, COMPANION_FLAG(FLAG_MOTION2, index), motion_name, 0,
                           &companion->motion);
}

bool read_companions(cli_job *job, const argument_list *arguments, aelens_companion *companions,
                     aelens_model *model) {
    model->companions = companions;
    model->companion_count = count_companions(arguments);
    bool ok = true;
    for (size_t i = 0; ok && i < model->companion_count; i++) {
        ok = read_companion(job, arguments, i, &companions[i]);
    }
    return ok;
}

/* The line of the first row that no lens can have, or 0. */
static size_t first_bad_line(const aelens_table *table) {
    for (size_t i = 0; i < aelens_table_rows(table); i++) {
        const double mass = aelens_table_column(table, 0)[i];
        if (!(mass >= 0 && isfinite(mass) && isfinite(aelens_table_column(table, 1)[i]) &&
              isfinite(aelens_table_column(table, 2)[i]))) {
            return aelens_table_line(table, i);
        }
    }
    return 0;
}

aelens_lens *read_masses(cli_job *job, const char *path, double *total) {
    aelens_table *table = read_table(job, path, "mass|m x y", NULL);
    aelens_lens *lens = NULL;
    if (table) {
        const size_t count = aelens_table_rows(table);
        const double *mass = aelens_table_column(table, 0);
        const aelens_status status = aelens_lens_create(count, mass, aelens_table_column(table, 1),
                                                        aelens_table_column(table, 2), &lens);
        tally_status(job, status, input_name(path), first_bad_line(table));
        *total = 0;
        for (size_t i = 0; i < count; i++) {
            *total += mass[i];
        }
    }
    aelens_table_free(table);
    return lens;
}

aelens_status add_sheet(const argument_list *arguments, aelens_lens **lens) {
    aelens_lens *masses = *lens;
    if (!masses || !has_group(arguments, GROUP_SHEET)) {
        return AELENS_OK;
    }
    const aelens_status status = aelens_lens_create_sheared(
        masses, number_or(arguments, FLAG_CONVERGENCE, 0), number_or(arguments, FLAG_SHEAR_RE, 0),
        number_or(arguments, FLAG_SHEAR_IM, 0), lens);
    aelens_lens_free(masses);
    return status;
}

static aelens_lens *read_bare_lens(cli_job *job, const argument_list *arguments) {
    const argument *file = find_flag(arguments, FLAG_MASSES);
    if (file && has_group(arguments, GROUP_LENS | GROUP_COMPANIONS)) {
        refuse(job, "give the lens as --masses FILE or as --s, --q and so on, not both");
        return NULL;
    }
    if (file) {
        double total = 0;
        return read_masses(job, file->text, &total);
    }
    aelens_model model = aelens_model_default();
    aelens_companion companions[MAX_COMPANIONS];
    model.s = number_or(arguments, FLAG_S, NAN);
    model.q = number_or(arguments, FLAG_Q, NAN);
    aelens_lens *lens = NULL;
    if (REQUIRE_FLAGS(job, arguments, FLAG_S, FLAG_Q) &&
        read_companions(job, arguments, companions, &model)) {
        accept_status(job, aelens_lens_create_at(&model, 0, &lens), NULL);
    }
    return lens;
}

aelens_lens *read_lens(cli_job *job, const argument_list *arguments) {
    aelens_lens *lens = read_bare_lens(job, arguments);
    accept_status(job, add_sheet(arguments, &lens), NULL);
    return lens;
}
