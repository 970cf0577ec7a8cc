/* A light curve across a planetary caustic. */
#include <stdio.h>

#include <aelens/aelens.h>

int main(void) {
    aelens_model model = aelens_model_default();
    model.s = 1.02;
    model.q = 1e-3;
    model.rho = 2e-3;
    model.t0 = 0;
    model.u0 = 0.02;
    model.tE = 25;
    model.alpha = 1.1;

    aelens_options options = aelens_options_default();
    options.rel_tol = 1e-5;
    options.u1 = 0.5;

    enum { COUNT = 5 };
    const double t[COUNT] = {-1, -0.5, 0, 0.5, 1};
    double magnification[COUNT];
    aelens_output output = aelens_output_default();
    output.magnification = magnification;

    aelens_status status = aelens_light_curve(&model, COUNT, t, &options, &output);
    if (status != AELENS_OK) {
        fprintf(stderr, "%s\n", aelens_status_message(status));
        return 1;
    }
    for (int i = 0; i < COUNT; i++) {
        printf("%4.1f %8.3f\n", t[i], magnification[i]);
    }
    return 0;
}
