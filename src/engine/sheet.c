#include "engine/sheet.h"

/* One error covers the value and the centroid. A convergence enlarges both the centroid's error and
 * the radius that the frame measures it in, so the shared error counts by this factor. */
static double centroid_factor(const job *call) {
    return call->settings.wanted & WANT_CENTROID ? greater(1 / (1 - call->sheet.convergence), 1)
                                                 : 1;
}

void use_sheet(job *call, lens_sheet sheet) {
    bool aimed_at = aims_at_sheet(&call->targets);
    call->has_sheet = aimed_at || !is_empty_sheet(sheet);
    call->by_sheet = call->shear_turns = false;
    call->sheet = sheet;
    if (!call->has_sheet) {
        return;
    }
    /* A model's derivatives by the lens's turn need those by its shear, even at rest. */
    bool on_a_path = call->path && settle_sheet(sheet, false).shear != 0;
    call->by_sheet = aimed_at || (on_a_path && (call->settings.wanted & WANT_DERIVATIVES));
    call->shear_turns = on_a_path && call->path->motion != LENS_AT_REST;
    call->sheet = settle_sheet(sheet, aimed_at);
    call->sheet_settings = call->settings;
    /* A tolerance is taken of the value less its error, and that error is enlarged too. */
    call->sheet_settings.rel_tol /= centroid_factor(call) * (1 + call->settings.rel_tol);
    call->sheet_settings.abs_tol /= centroid_factor(call) * sheet_gain(sheet);
}

static cplx gradient_at(const double *sum, int channel) {
    return make_complex(sum[channel], sum[channel + 1]);
}

/* The direction of the moment that is differentiated, or 0 for the value. */
static cplx moment_axis(unsigned wanted) {
    return make_complex((wanted & OF_MOMENT_X) != 0, (wanted & OF_MOMENT_Y) != 0);
}

/* The frame's sheet is centred on its origin, so a change of the caller's also shifts the source. A
 * change of convergence then rescales everything, and the point that a moment is about. */
void find_sheet_derivatives(const lens_frame *frame, cplx y, unsigned wanted, const double *sum,
                            double by_sheet[SHEET_ROWS]) {
    int subject = differentiated_channel(wanted);
    cplx lag = sum[VALUE] * moment_axis(wanted); /* see channel_along_moment */
    cplx by_source = gradient_at(sum, BY_X) + lag;
    cplx by_shear = gradient_at(sum, first_shear_channel(frame->count));
    double by_log_zoom = dot(by_source, y) + sum[BY_LOG_RADIUS] +
                         dot(lag, unlensed_image(frame, y)) + 2 * dot(by_shear, frame->shear) +
                         (subject == VALUE ? 4 : 5) * sum[subject];
    for (int k = 0; k < frame->count; k++) {
        by_log_zoom -= dot(gradient_at(sum, BY_LENS + PER_MASS * k + 1), frame->at[k]);
    }
    double area = frame->zoom * frame->zoom;
    double unit = area * area * (subject == VALUE ? 1 : frame->zoom);
    cplx shift = frame->zoom * frame->origin;
    by_shear = area * by_shear + product(by_source, shift);
    by_sheet[0] = unit * (0.5 * area * by_log_zoom + dot(by_source, shift));
    by_sheet[1] = unit * creal(by_shear);
    by_sheet[2] = unit * cimag(by_shear);
}

void scale_from_sheet(const job *call, const lens_frame *frame, const band_result *result,
                      band_result *scaled) {
    unsigned wanted = call->settings.wanted;
    bool of_moment = differentiated_channel(wanted) != VALUE;
    double gain = sheet_gain(call->sheet);
    double unit = of_moment ? gain * frame->zoom : gain; /* of what is differentiated */
    scaled->sum[VALUE] = gain * result->sum[VALUE];
    scaled->error = gain * centroid_factor(call) * result->error;
    scaled->slope_error = unit * frame->zoom * result->slope_error;
    for (int k = 0; k < PROFILE_TERMS; k++) {
        scaled->by_law[k] = unit * result->by_law[k];
    }
    for (int channel = MOMENT_X; channel < channels_for(wanted, frame); channel++) {
        bool by_place = channel >= BY_LENS && (channel - BY_LENS) % PER_MASS != 0;
        double length = channel <= BY_Y ? frame->zoom : by_place ? 1 / frame->zoom : 1;
        scaled->sum[channel] = (channel < BY_X ? gain : unit) * length * result->sum[channel];
    }
    if (of_moment) { /* the lag is the true magnification, and not scaled as a derivative is */
        scaled->sum[channel_along_moment(wanted)] +=
            (frame->zoom * frame->zoom - 1) * scaled->sum[VALUE];
    }
}
