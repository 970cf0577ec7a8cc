#include "engine/reference_files.h"

#include <stdlib.h>
#include <string.h>

bool read_row(FILE *file, double *numbers, int count) {
    char line[1024];
    do {
        if (!fgets(line, sizeof line, file)) {
            return false;
        }
    } while (line[0] == '#');
    char *at = line + (line[0] >= 'a' ? strcspn(line, "\t") : 0);
    for (int i = 0; i < count; i++) {
        numbers[i] = strtod(at, &at);
    }
    return true;
}

FILE *open_reference(const char *folder, const char *name) {
    char relative[128];
    char path[PATH_CAPACITY];
    snprintf(relative, sizeof relative, "%s/%s.tsv", folder, name);
    return find_shared(relative, path) ? fopen(path, "r") : NULL;
}

static double header_value(const char *line, const char *name) {
    const char *at = strstr(line, name);
    ck_assert_ptr_nonnull(at);
    return strtod(at + strlen(name), NULL);
}

static void read_companions(const char *line, reference_curve *curve) {
    curve->model.companions = curve->companions;
    for (int number = 2;; number++) {
        char names[3][24];
        snprintf(names[0], sizeof names[0], " s%d=", number);
        snprintf(names[1], sizeof names[1], " q%d=", number);
        snprintf(names[2], sizeof names[2], " psi%d=", number);
        if (!strstr(line, names[0])) {
            return;
        }
        aelens_companion *companion = &curve->companions[curve->model.companion_count++];
        *companion = aelens_companion_default();
        companion->s = header_value(line, names[0]);
        companion->q = header_value(line, names[1]);
        companion->psi = header_value(line, names[2]);
    }
}

bool read_curve(const char *folder, const char *name, reference_curve *curve) {
    FILE *file = open_reference(folder, name);
    if (!file) {
        return false;
    }
    char line[512];
    ck_assert_ptr_nonnull(fgets(line, sizeof line, file));
    curve->model = aelens_model_default();
    curve->model.t0 = header_value(line, " t0=");
    curve->model.u0 = header_value(line, " u0=");
    curve->model.tE = header_value(line, " tE=");
    curve->model.rho = header_value(line, " rho=");
    curve->model.s = header_value(line, " s=");
    curve->model.q = header_value(line, " q=");
    curve->model.alpha = header_value(line, " alpha=");
    read_companions(line, curve);
    curve->count = 0;
    double v[4];
    for (int row = 0; curve->count < MAX_EPOCHS && read_row(file, v, 4); row++) {
        curve->t[curve->count] = v[0];
        curve->point[curve->count] = v[1];
        curve->uniform[curve->count] = v[2];
        curve->dark[curve->count] = v[3];
        curve->count += row % (THINNING * THINNING) == 0;
    }
    fclose(file);
    ck_assert_uint_gt(curve->count, 0);
    return true;
}

void check_curve(const reference_curve *curve, bool point, const aelens_options *options) {
    static double A[MAX_EPOCHS];
    aelens_model model = curve->model;
    model.rho = point ? 0 : model.rho;
    aelens_output output = aelens_output_default();
    output.magnification = A;
    ck_assert_int_eq(aelens_light_curve(&model, curve->count, curve->t, options, &output),
                     AELENS_OK);
    for (size_t i = 0; i < curve->count; i++) {
        double disc = mix_darkening(curve->uniform[i], curve->dark[i], options->u1);
        assert_close(A[i], point ? curve->point[i] : disc, options->rel_tol);
    }
}
