#include "outlines/curves.h"

#include <stdlib.h>

void curves_begin(aelens_curves *curves) {
    if (curves->out_of_memory) {
        return;
    }
    closed_curve *more = realloc(curves->curve, (curves->count + 1) * sizeof *more);
    if (!more) {
        curves->out_of_memory = true;
        return;
    }
    curves->curve = more;
    more[curves->count++] = (closed_curve){0};
}

static bool resize(double **array, size_t capacity) {
    double *resized = realloc(*array, capacity * sizeof *resized);
    if (resized) {
        *array = resized;
    }
    return resized != NULL;
}

void curves_add(aelens_curves *curves, cplx point, bool is_cusp) {
    if (curves->out_of_memory) {
        return;
    }
    closed_curve *curve = &curves->curve[curves->count - 1];
    if (curve->length == curve->capacity) {
        curve->capacity = 2 * curve->capacity + 64;
        if (!resize(&curve->x, curve->capacity) || !resize(&curve->y, curve->capacity)) {
            curves->out_of_memory = true;
            return;
        }
    }
    if (is_cusp && curve->cusp_count < sizeof curve->cusps / sizeof curve->cusps[0]) {
        curve->cusps[curve->cusp_count++] = curve->length;
    }
    curve->x[curve->length] = creal(point);
    curve->y[curve->length++] = cimag(point);
}

void curves_close(aelens_curves *curves) {
    if (!curves->out_of_memory) {
        const closed_curve *curve = &curves->curve[curves->count - 1];
        curves_add(curves, make_complex(curve->x[0], curve->y[0]), false);
    }
}

static const closed_curve *curve_at(const aelens_curves *curves, size_t index) {
    static const closed_curve none = {0};
    return index < aelens_curves_count(curves) ? &curves->curve[index] : &none;
}

size_t aelens_curves_count(const aelens_curves *curves) {
    return curves ? curves->count : 0;
}

size_t aelens_curves_length(const aelens_curves *curves, size_t index) {
    return curve_at(curves, index)->length;
}

const double *aelens_curves_x(const aelens_curves *curves, size_t index) {
    return curve_at(curves, index)->x;
}

const double *aelens_curves_y(const aelens_curves *curves, size_t index) {
    return curve_at(curves, index)->y;
}

size_t aelens_curves_cusp_count(const aelens_curves *curves, size_t index) {
    return curve_at(curves, index)->cusp_count;
}

const size_t *aelens_curves_cusps(const aelens_curves *curves, size_t index) {
    return index < aelens_curves_count(curves) ? curves->curve[index].cusps : NULL;
}

void aelens_curves_free(aelens_curves *curves) {
    for (size_t i = 0; i < aelens_curves_count(curves); i++) {
        free(curves->curve[i].x);
        free(curves->curve[i].y);
    }
    if (curves) {
        free(curves->curve);
        free(curves);
    }
}
