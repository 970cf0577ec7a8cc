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

static bool read_satellite(cli_job *job, const argument_list *arguments,
                           aelens_ephemeris **satellite) {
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

static bool read_site(cli_job *job, const argument_list *arguments, aelens_parallax *parallax) {
    const argument *site = find_flag(arguments, FLAG_SITE);
    if (!site) {
        return true;
    }
    if (count_flag(arguments, FLAG_SITE) > 1) {
        return refuse(job, "give one --site for each set of epochs");
    }
    const aelens_status status =
        parallax->ephemeris ? AELENS_SITE_AND_SATELLITE
                            : aelens_parse_site(site->text, &parallax->site_longitude,
                                                &parallax->site_latitude, &parallax->site_height);
    return status >= 0 ||
           refuse(job, "--site \"%s\": %s", site->text, aelens_status_message(status));
}

bool read_observer(cli_job *job, const argument_list *arguments, const cli_model *model,
                   cli_observer *observer) {
    *observer = (cli_observer){.parallax = model->parallax};
    const bool ok = read_satellite(job, arguments, &observer->satellite);
    observer->parallax.ephemeris = observer->satellite;
    return ok && read_site(job, arguments, &observer->parallax);
}

void free_observer(cli_observer *observer) {
    aelens_ephemeris_free(observer->satellite);
}

/* The observer's offsets at some epochs; all null without parallax. */
typedef struct {
    double *north, *east;
    aelens_status *causes;
    aelens_sky_frame frame;
} viewpoint;

static void fill_output(const aelens_model *model, const viewpoint *seen, size_t count,
                        const double *t, const aelens_options *options,
                        const aelens_output *output) {
    aelens_light_curve_sky(model, &seen->frame, count, t, seen->north, seen->east, options, output);
    /* The light curve knows only that an offset is NaN, not why. */
    const size_t bands = options->band_count ? options->band_count : 1;
    for (size_t i = 0; seen->causes && i < bands * count; i++) {
        const aelens_status cause = seen->causes[i % count];
        output->status[i] = cause < 0 ? cause : output->status[i];
    }
}

bool observe(cli_job *job, const cli_model *model, const cli_observer *observer, size_t count,
             const double *t, const aelens_options *options, const aelens_output *output,
             const aelens_output *second) {
    viewpoint seen = {.frame = aelens_sky_frame_default()};
    if (model->has_parallax) {
        seen.north = allocate(job, count, 2 * sizeof *seen.north);
        seen.causes = seen.north ? allocate(job, count, sizeof *seen.causes) : NULL;
        if (!seen.causes) {
            free(seen.north);
            return false;
        }
        seen.east = seen.north + count;
        aelens_parallax_offsets(&observer->parallax, count, t, seen.north, seen.east, seen.causes);
    }
    if (output->north) {
        aelens_parallax_frame(&observer->parallax, &seen.frame);
    }
    fill_output(&model->model, &seen, count, t, options, output);
    if (second) {
        fill_output(&model->model, &seen, count, t, options, second);
    }
    free(seen.causes);
    free(seen.north);
    return true;
}
