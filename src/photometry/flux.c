/* Fluxes from magnitudes and from files. */
#include "photometry/flux.h"

#include <gsl/gsl_math.h>
#include <math.h>

#include "aelens/photometry.h"
#include "text/message.h"
#include "text/table/table.h"

#define ERROR_SPELLINGS "error|err|sigma|uncertainty"

static const char MAG_COLUMNS[] = AELENS_TABLE_TIME " mag|magnitude|value " ERROR_SPELLINGS
                                                    "|mag_err|mag_error|magerr|e_mag|dmag";
static const char FLUX_COLUMNS[] =
    AELENS_TABLE_TIME " flux|value " ERROR_SPELLINGS "|flux_err|flux_error|fluxerr|e_flux|dflux";

aelens_status check_flux(double flux, double flux_error) {
    if (!isfinite(flux)) {
        return AELENS_INVALID_FLUX;
    }
    return isfinite(flux_error) && flux_error > 0 ? AELENS_OK : AELENS_INVALID_FLUX_ERROR;
}

static aelens_status convert(double mag, double mag_error, double *flux, double *flux_error) {
    const double value = pow(10, 0.4 * (AELENS_ZERO_POINT - mag));
    const double error = 0.4 * M_LN10 * value * mag_error;
    *flux = *flux_error = NAN;
    if (!isnormal(value)) {
        return AELENS_INVALID_MAG;
    }
    if (check_flux(value, error) != AELENS_OK) {
        return AELENS_INVALID_MAG_ERROR;
    }
    *flux = value;
    *flux_error = error;
    return AELENS_OK;
}

aelens_status aelens_mag_to_flux(size_t count, const double *mag, const double *mag_error,
                                 double *flux, double *flux_error) {
    if (count && (!mag || !mag_error || !flux || !flux_error)) {
        return AELENS_INVALID_POINTER;
    }
    aelens_status first = AELENS_OK;
    for (size_t i = 0; i < count; i++) {
        const aelens_status status = convert(mag[i], mag_error[i], &flux[i], &flux_error[i]);
        first = first == AELENS_OK ? status : first;
    }
    return first;
}

static aelens_status row_to_flux(aelens_table *table, size_t row, int kind) {
    double *value = &table->column[1][row];
    double *error = &table->column[2][row];
    if (!isfinite(table->column[0][row])) {
        return AELENS_INVALID_T;
    }
    return kind == AELENS_PHOTOMETRY_MAG ? convert(*value, *error, value, error)
                                         : check_flux(*value, *error);
}

aelens_status aelens_photometry_read(const char *path, int kind, aelens_table **table,
                                     char *message, size_t capacity) {
    if (table && kind != AELENS_PHOTOMETRY_MAG && kind != AELENS_PHOTOMETRY_FLUX) {
        *table = NULL;
        table_message(message, capacity, path ? path : "path", 0,
                      aelens_status_message(AELENS_INVALID_KIND));
        return AELENS_INVALID_KIND;
    }
    const char *columns = kind == AELENS_PHOTOMETRY_MAG ? MAG_COLUMNS : FLUX_COLUMNS;
    aelens_status status = aelens_table_read(path, columns, table, message, capacity);
    for (size_t row = 0; table && status == AELENS_OK && row < (*table)->rows; row++) {
        status = row_to_flux(*table, row, kind);
        if (status != AELENS_OK) {
            table_message(message, capacity, path, (*table)->line[row],
                          aelens_status_message(status));
            aelens_table_free(*table);
            *table = NULL;
        }
    }
    return status;
}

void fill_weights(size_t count, const double *flux_error, double *weight) {
    double least = INFINITY;
    for (size_t i = 0; i < count; i++) {
        least = flux_error[i] < least ? flux_error[i] : least;
    }
    for (size_t i = 0; i < count; i++) {
        const double ratio = least / flux_error[i];
        weight[i] = ratio * ratio;
    }
}
