#include "trajectory/ephemeris.h"

#include <math.h>
#include <stdlib.h>

#include "trajectory/centers.h"
#include "trajectory/dates.h"

enum { FIRST_CAPACITY = 256, CUBIC_POINTS = 4 };

/* An epoch equal to a table's first or last date may be in another scale, up to ten minutes off. */
static const double END_MARGIN = 0.007;

typedef struct {
    double date; /* in TDB */
    double position[3];
} ephemeris_row;

struct aelens_ephemeris {
    size_t count, capacity;
    ephemeris_row rows[];
};

bool satellite_position_is_valid(const double position[3]) {
    return hypot(hypot(position[0], position[1]), position[2]) <= SATELLITE_REACH;
}

static bool make_room(aelens_ephemeris **ephemeris) {
    const size_t count = *ephemeris ? (*ephemeris)->count : 0;
    if (*ephemeris && count < (*ephemeris)->capacity) {
        return true;
    }
    const size_t capacity = count > 0 ? 2 * count : FIRST_CAPACITY;
    aelens_ephemeris *grown = realloc(*ephemeris, sizeof *grown + capacity * sizeof(ephemeris_row));
    if (!grown) {
        return false;
    }
    grown->count = count;
    grown->capacity = capacity;
    *ephemeris = grown;
    return true;
}

aelens_status ephemeris_append(aelens_ephemeris **ephemeris, double date, int time_scale,
                               int center, const double position[3]) {
    if (!date_is_supported(date)) {
        return AELENS_INVALID_EPHEMERIS;
    }
    if (!satellite_position_is_valid(position)) {
        return AELENS_INVALID_POSITIONS;
    }
    if (!make_room(ephemeris)) {
        return AELENS_NO_MEMORY;
    }
    aelens_ephemeris *table = *ephemeris;
    const double tdb = date + date_lag_behind_tdb(date, time_scale);
    if (table->count > 0 && tdb <= table->rows[table->count - 1].date) {
        return AELENS_INVALID_EPHEMERIS;
    }
    ephemeris_row *row = &table->rows[table->count++];
    *row = (ephemeris_row){tdb, {position[0], position[1], position[2]}};
    make_geocentric(tdb, center, row->position);
    return AELENS_OK;
}

aelens_status ephemeris_finish(aelens_ephemeris **ephemeris, aelens_status status) {
    if (status == AELENS_OK && (!*ephemeris || (*ephemeris)->count < 2)) {
        status = AELENS_INVALID_EPHEMERIS;
    }
    if (status != AELENS_OK) {
        free(*ephemeris);
        *ephemeris = NULL;
    }
    return status;
}

static aelens_status append_rows(size_t count, const double *t, const double *positions,
                                 int time_scale, int center, aelens_ephemeris **ephemeris,
                                 size_t *row) {
    if (!ephemeris) {
        return AELENS_INVALID_POINTER;
    }
    *ephemeris = NULL;
    if (count > 0 && (!t || !positions)) {
        return AELENS_INVALID_POINTER;
    }
    if (time_scale != AELENS_TIME_JD_UTC && time_scale != AELENS_TIME_JD_TDB) {
        return AELENS_INVALID_TIME_SCALE;
    }
    aelens_status status = aelens_center_name(center) ? AELENS_OK : AELENS_INVALID_CENTER;
    for (*row = 0; *row < count && status == AELENS_OK; *row += status == AELENS_OK) {
        status = ephemeris_append(ephemeris, t[*row], time_scale, center, positions + 3 * *row);
    }
    return ephemeris_finish(ephemeris, status);
}

aelens_status ephemeris_from_rows(size_t count, const double *t, const double *positions,
                                  int time_scale, int center, aelens_ephemeris **ephemeris,
                                  size_t *row) {
    const aelens_status status =
        append_rows(count, t, positions, time_scale, center, ephemeris, row);
    return status == AELENS_OK
               ? ephemeris_finish(ephemeris, check_path(count, t, positions, center))
               : status;
}

aelens_status aelens_ephemeris_create(size_t count, const double *t, const double *positions,
                                      int time_scale, aelens_ephemeris **ephemeris) {
    size_t row = 0;
    return append_rows(count, t, positions, time_scale, AELENS_CENTER_GEOCENTRIC, ephemeris, &row);
}

aelens_status aelens_ephemeris_create_about(size_t count, const double *t, const double *positions,
                                            int time_scale, int center,
                                            aelens_ephemeris **ephemeris) {
    size_t row = 0;
    return ephemeris_from_rows(count, t, positions, time_scale, center, ephemeris, &row);
}

aelens_status aelens_ephemeris_span(const aelens_ephemeris *ephemeris, double *first,
                                    double *last) {
    if (!ephemeris || !first || !last) {
        return AELENS_INVALID_POINTER;
    }
    *first = ephemeris->rows[0].date;
    *last = ephemeris->rows[ephemeris->count - 1].date;
    return AELENS_OK;
}

void aelens_ephemeris_free(aelens_ephemeris *ephemeris) {
    free(ephemeris);
}

/* The first of the `points` rows round the date. */
static size_t find_window(const aelens_ephemeris *ephemeris, double date, size_t points) {
    size_t low = 0;
    size_t high = ephemeris->count - 1;
    while (high - low > 1) {
        const size_t middle = low + (high - low) / 2;
        if (ephemeris->rows[middle].date <= date) {
            low = middle;
        } else {
            high = middle;
        }
    }
    const size_t start = low > 0 ? low - 1 : 0;
    return start + points > ephemeris->count ? ephemeris->count - points : start;
}

/* Lagrange's formula. GSL's splines would call its error handler when memory runs out. */
bool ephemeris_position(const aelens_ephemeris *ephemeris, double date, double position[3]) {
    if (date < ephemeris->rows[0].date - END_MARGIN ||
        date > ephemeris->rows[ephemeris->count - 1].date + END_MARGIN) {
        return false;
    }
    const size_t points = ephemeris->count < CUBIC_POINTS ? ephemeris->count : CUBIC_POINTS;
    const ephemeris_row *rows = ephemeris->rows + find_window(ephemeris, date, points);
    position[0] = position[1] = position[2] = 0;
    for (size_t i = 0; i < points; i++) {
        double weight = 1;
        for (size_t j = 0; j < points; j++) {
            weight *= j == i ? 1 : (date - rows[j].date) / (rows[i].date - rows[j].date);
        }
        for (int axis = 0; axis < 3; axis++) {
            position[axis] += weight * rows[i].position[axis];
        }
    }
    return true;
}
