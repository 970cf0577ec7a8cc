/* Two sources: A = (A1 + F A2) / (1 + F), and their centroids weigh A1 to F A2. */
#include "curves/light.h"

static void mix(size_t length, double share, double *first, const double *second) {
    if (first) {
#pragma omp simd
        for (size_t i = 0; i < length; i++) {
            first[i] += share * (second[i] - first[i]);
        }
    }
}

static void merge_statuses(size_t length, aelens_status *first, const aelens_status *second) {
    for (size_t i = 0; first && i < length; i++) {
        first[i] = worse_status(first[i], second[i]);
    }
}

/* The second source's part of the magnified light, in a form that no ratio overflows. */
static double second_share(double ratio, double A1, double A2) {
    return ratio / (A1 / A2 + ratio);
}

/* Both take the magnifications while they are still each source's own. */
static void blend_centroid_slopes(const curve *light, const source_light *first,
                                  const source_light *second, int k) {
    const aelens_output *one = &first->output;
    const aelens_output *two = &second->output;
    const double ratio = light->paths->model.flux_ratio;
    const double by_ratio = light->by_slots[k] == SLOT(flux_ratio);
    const double *by_one = value_slopes(light, first, k);
    const double *by_two = value_slopes(light, second, k);
    const size_t length = curve_length(light);
    for (size_t i = 0, at = (size_t)k * length; i < length; i++, at++) {
        const double A1 = one->magnification[i];
        const double A2 = two->magnification[i];
        const double share = second_share(ratio, A1, A2);
        const double rest = 1 - share;
        const double by_share =
            rest * (share * (by_two[i] / A2 - by_one[i] / A1) + by_ratio * rest * A2 / A1);
        one->centroid_x_jacobian[at] +=
            share * (two->centroid_x_jacobian[at] - one->centroid_x_jacobian[at]) +
            by_share * (two->centroid_x[i] - one->centroid_x[i]);
        one->centroid_y_jacobian[at] +=
            share * (two->centroid_y_jacobian[at] - one->centroid_y_jacobian[at]) +
            by_share * (two->centroid_y[i] - one->centroid_y[i]);
    }
}

static void blend_centroids(const curve *light, const aelens_output *one,
                            const aelens_output *two) {
    const double ratio = light->paths->model.flux_ratio;
    const size_t length = curve_length(light);
    for (size_t i = 0; i < length; i++) {
        const double A1 = one->magnification[i];
        const double A2 = two->magnification[i];
        const double share = second_share(ratio, A1, A2);
        const double x = two->centroid_x[i] - one->centroid_x[i];
        const double y = two->centroid_y[i] - one->centroid_y[i];
        const double share_error = share * (1 - share) * (one->error[i] / A1 + two->error[i] / A2);
        one->centroid_x[i] += share * x;
        one->centroid_y[i] += share * y;
        one->centroid_error[i] += share * (two->centroid_error[i] - one->centroid_error[i]) +
                                  share_error * sqrt(x * x + y * y);
    }
}

void blend_sources(const curve *light, const source_light *first, const source_light *second) {
    const aelens_output *one = &first->output;
    const aelens_output *two = &second->output;
    for (int k = 0; one->centroid_x_jacobian && k < light->by_count; k++) {
        blend_centroid_slopes(light, first, second, k);
    }
    if (one->centroid_x) {
        blend_centroids(light, one, two);
    }
    const size_t length = curve_length(light);
    const double per_total = 1 / (1 + light->paths->model.flux_ratio);
    const double share = light->paths->model.flux_ratio * per_total;
    for (int k = 0; k < first->targets.count; k++) {
        const target *to = &first->targets.to[k];
        mix(length, share, to->array, second->targets.to[k].array);
        for (size_t i = 0; to->slot == SLOT(flux_ratio) && i < length; i++) {
            to->array[i] = (two->magnification[i] - one->magnification[i]) * per_total * per_total;
        }
    }
    mix(length, share, one->magnification, two->magnification);
    mix(length, share, one->error, two->error);
    mix(length, share, one->d_error, two->d_error);
    merge_statuses(length, one->status, two->status);
    merge_statuses(length, one->d_status, two->d_status);
}
