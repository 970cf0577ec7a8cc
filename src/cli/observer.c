#include "observer.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "input.h"

static bool read_horizons(cli_job *job, const char *path, aelens_ephemeris **satellite) {
    size_t line = 0;
    const aelens_status status = aelens_ephemeris_read(path, satellite, &line);
    if (status == AELENS_INVALID_FILE) {
        return refuse(job, "%s: %s", path, strerror(errno));
    }
    tally_status(job, status, path, line);
    return status == AELENS_OK;
}

static bool read_positions(cli_job *job, const char *path, aelens_ephemeris **satellite) {
    aelens_table *table = read_table(job, path, AELENS_TABLE_TIME " x y z");
    const size_t rows = aelens_table_rows(table);
    double *positions = table ? allocate(job, rows, 3 * sizeof *positions) : NULL;
    if (positions) {
        for (size_t i = 0; i < 3 * rows; i++) {
            positions[i] = aelens_table_column(table, 1 + i % 3)[i / 3];
        }
        const aelens_status status = aelens_ephemeris_create(
            rows, aelens_table_column(table, 0), positions, AELENS_TIME_JD_TDB, satellite);
        tally_status(job, status, input_name(path), 0);
    }
    free(positions);
    aelens_table_free(table);
    return *satellite != NULL;
}

bool read_satellite(cli_job *job, const argument_list *arguments, aelens_ephemeris **satellite) {
    *satellite = NULL;
    if (count_flag(arguments, FLAG_SATELLITE) + count_flag(arguments, FLAG_SATELLITE_XYZ) > 1) {
        return refuse(job, "give one --satellite or --satellite-xyz for each set of epochs");
    }
    const argument *horizons = find_flag(arguments, FLAG_SATELLITE);
    const argument *positions = find_flag(arguments, FLAG_SATELLITE_XYZ);
    if (horizons) {
        return read_horizons(job, horizons->text, satellite);
    }
    return !positions || read_positions(job, positions->text, satellite);
}

bool observe(cli_job *job, const cli_model *model, const aelens_ephemeris *satellite, size_t count,
             const double *t, const aelens_options *options, const aelens_output *output) {
    if (!model->has_parallax) {
        aelens_light_curve(&model->model, count, t, options, output);
        return true;
    }
    double *offsets = allocate(job, count, 2 * sizeof *offsets);
    aelens_status *causes = offsets ? allocate(job, count, sizeof *causes) : NULL;
    const bool allocated = causes != NULL;
    if (allocated) {
        aelens_parallax parallax = model->parallax;
        parallax.ephemeris = satellite;
        aelens_parallax_offsets(&parallax, count, t, offsets, offsets + count, causes);
        aelens_light_curve_parallax(&model->model, count, t, offsets, offsets + count, options,
                                    output);
        /* The light curve knows only that an offset is NaN, not why. */
        const size_t bands = options->band_count ? options->band_count : 1;
        for (size_t i = 0; i < bands * count; i++) {
            output->status[i] = causes[i % count] < 0 ? causes[i % count] : output->status[i];
        }
    }
    free(causes);
    free(offsets);
    return allocated;
}
