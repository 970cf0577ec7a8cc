/* A block's results in the caller's frame, as rows with one value for each source. Everything else
 * that a caller can ask for follows from them, so they are all that needs interpolating. */
#ifndef AELENS_ENGINE_ROWS_H
#define AELENS_ENGINE_ROWS_H

#include "darkening/disc.h"

enum {
    ROW_VALUE,
    ROW_ERROR,
    ROW_CENTROID_X,
    ROW_CENTROID_Y,
    ROW_BY_X, /* derivatives of the value */
    ROW_BY_Y,
    ROW_BY_RHO,
    ROW_SLOPE_ERROR, /* of those by x, y and rho */
    ROW_BY_U1,
    ROW_BY_U2,
    ROW_BY_LENS,            /* from here on: by s and q, or by each mass, its x and its y */
    ROW_BY_S = ROW_BY_LENS, /* by the separation at that epoch */
    ROW_BY_Q,
    SHEET_ROWS = 3, /* after the masses': by the convergence and the two parts of the shear */
    ROW_KINDS = ROW_BY_LENS + PER_MASS * MAX_MASSES + SHEET_ROWS
};

typedef int row_kind;

enum { NO_ROW = -1 };

/* Only the rows that a call needs are kept, band after band. */
typedef struct {
    int count, per_band;
    int kinds;         /* no later kind has a row */
    int at[ROW_KINDS]; /* within a band, or NO_ROW */
} row_layout;

static inline bool has_row(const row_layout *layout, row_kind kind) {
    return kind < layout->kinds && layout->at[kind] != NO_ROW;
}

static inline int row_index(const row_layout *layout, int band, row_kind kind) {
    return band * layout->per_band + layout->at[kind];
}

static inline bool is_error_row(row_kind kind) {
    return kind == ROW_ERROR || kind == ROW_SLOPE_ERROR;
}

static inline row_kind first_sheet_row(int mass_count) {
    return ROW_BY_LENS + PER_MASS * mass_count;
}

/* `mass_count` and `by_sheet` are the job's. */
static inline void lay_out_rows(const disc_settings *settings, int mass_count, bool by_sheet,
                                row_layout *layout) {
    bool slopes = settings->wanted & WANT_DERIVATIVES;
    layout->per_band = 0;
    layout->kinds = ROW_BY_LENS + (!slopes ? 0 : mass_count > 0 ? PER_MASS * mass_count : 2);
    layout->kinds += slopes && by_sheet ? SHEET_ROWS : 0;
    for (int kind = 0; kind < layout->kinds; kind++) {
        bool needed = kind < ROW_CENTROID_X                    ? true
                      : kind < ROW_BY_X                        ? settings->wanted & WANT_CENTROID
                      : kind == ROW_BY_U1 || kind == ROW_BY_U2 ? settings->by_law
                                                               : slopes;
        layout->at[kind] = needed ? layout->per_band++ : NO_ROW;
    }
    layout->count = layout->per_band * settings->band_count;
}

#endif
