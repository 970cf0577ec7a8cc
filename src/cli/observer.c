#include "observer.h"

#include <stdlib.h>

#include "input.h"

static bool read_path(cli_job *job, const char *path, int center, aelens_ephemeris **satellite) {
    table_input input;
    aelens_table_options options = aelens_table_options_default();
    if (open_source(job, path, &input, &options)) {
        char message[AELENS_MESSAGE_SIZE];
        const aelens_status status = aelens_ephemeris_read_with(input.name, center, &options,
                                                                satellite, message, sizeof message);
        if (status == AELENS_NOT_GEOCENTRIC) {
            refuse(job, "%s (--satellite-center)", message);
        } else {
            accept_table(job, status, message);
        }
    }
    close_input(&input);
    return *satellite != NULL;
}

bool read_satellite(cli_job *job, const argument_list *arguments, aelens_ephemeris **satellite) {
    *satellite = NULL;
    if (count_flag(arguments, FLAG_SATELLITE) + count_flag(arguments, FLAG_SATELLITE_XYZ) > 1) {
        return refuse(job, "give one --satellite or --satellite-xyz for each set of epochs");
    }
    const argument *horizons = find_flag(arguments, FLAG_SATELLITE);
    const argument *file = horizons ? horizons : find_flag(arguments, FLAG_SATELLITE_XYZ);
    if (!file) {
        return !find_flag(arguments, FLAG_SATELLITE_CENTER) ||
               refuse(job, "--satellite-center needs --satellite or --satellite-xyz");
    }
    int center = AELENS_CENTER_AUTO;
    return choose_for_flag(job, arguments, FLAG_SATELLITE_CENTER, aelens_center_name, 0, &center) &&
           read_path(job, file->text, center, satellite);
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
