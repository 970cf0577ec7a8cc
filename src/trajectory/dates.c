#include "trajectory/dates.h"

#include <erfa.h>
#include <erfam.h>
#include <math.h>

#include "aelens/parallax.h"

const char *aelens_time_scale_name(int time_scale) {
    static const char *const names[] = {
        [AELENS_TIME_JD_UTC] = "jd_utc",   [AELENS_TIME_JD_TDB] = "jd_tdb",
        [AELENS_TIME_HJD_UTC] = "hjd_utc", [AELENS_TIME_HJD_TDB] = "hjd_tdb",
        [AELENS_TIME_BJD_UTC] = "bjd_utc", [AELENS_TIME_BJD_TDB] = "bjd_tdb",
    };
    return time_scale >= 0 && time_scale <= AELENS_TIME_BJD_TDB ? names[time_scale] : NULL;
}

bool date_is_supported(double date) {
    return date >= ERFA_DJ00 - ERFA_DJC && date <= ERFA_DJ00 + ERFA_DJC;
}

double date_lag_behind_tdb(double date, int time_scale) {
    if (time_scale != AELENS_TIME_JD_UTC && time_scale != AELENS_TIME_HJD_UTC &&
        time_scale != AELENS_TIME_BJD_UTC) {
        return 0;
    }
    /* Past its table of leap seconds ERFA warns and keeps the last, which is the best guess. */
    double whole = date;
    double leap = 0;
    (void)eraUtctai(date, 0, &whole, &leap);
    return (whole - date) + leap + ERFA_TTMTAI / ERFA_DAYSEC;
}

bool one_date_is_truncated(double date, double other) {
    return fabs(fabs(date - other) - 2425000) <= 50000;
}
