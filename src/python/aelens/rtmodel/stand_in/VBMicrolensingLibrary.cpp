/* What RTModel's fitter compiles in place of VBMicrolensing's source. The engine is linked. */
#include "VBMicrolensingLibrary.h"

namespace {

/* Only the user can mend these. Any other problem is a fit's wandering, which ends by itself. */
bool is_in_the_set_up(aelens_status status) {
    switch (status) {
    case AELENS_VBM_NO_TARGET:
    case AELENS_INVALID_VBM_SATELLITE:
    case AELENS_UNREADABLE_FILE:
    case AELENS_INVALID_TABLE:
    case AELENS_INVALID_COORDINATES:
    case AELENS_INVALID_DATE:
        return true;
    default:
        return (status <= AELENS_INVALID_EPHEMERIS && status >= AELENS_INVALID_HORIZONS_TEXT) ||
               (status <= AELENS_INVALID_CENTER && status >= AELENS_NOT_EQUATORIAL);
    }
}

/* The first line of each fit's log. `python -m aelens.rtmodel status` asks for it alone. */
__attribute__((constructor)) void name_the_engine() {
    printf("Engine: aelens %s\n", aelens_version());
    if (getenv("AELENS_RTMODEL_PROBE")) {
        exit(0);
    }
}

} // namespace

/* A fit's log is its standard output, which RTModel usually discards. */
void aelens_rtmodel_report(aelens_status status, const char *message) {
    fprintf(is_in_the_set_up(status) ? stderr : stdout, "\naelens: %s\n", message);
}
