/* Every member of the C++ class. The Python tests hold the conventions to VBMicrolensing's own. */
#include <VBMicrolensingLibrary.h>

#include <fstream>
#include <map>
#include <string>

#include <check.h>
#include <gsl/gsl_rng.h>
extern "C" {
#include "support/support.h"
}

namespace {

using doubles = std::vector<double>;
using VBM = VBMicrolensing;

const char TARGET[] = "17:57:05 -30:22:59";
const double T0 = 7200.3;
double MASSES[] = {0, 0, 1, 1.1, 0, 0.1, 0.3, 0.9, 0.05};
enum { EPOCHS = 4, MOST_COLUMNS = 10 };
double TIMES[EPOCHS] = {T0 - 40, T0 - 3, T0 + 9, T0 + 55};

using table = double[MOST_COLUMNS][EPOCHS];

/* A method takes from three to ten columns. */
#define C3 c[0], c[1], c[2]
#define C4 C3, c[3]
#define C5 C4, c[4]
#define C6 C5, c[5]
#define C7 C6, c[6]
#define C8 C7, c[7]
#define C9 C8, c[8]
#define C10 C9, c[9]
#define ARRAYS(name, ...)                                                                          \
#name, [](VBM & v, double *p, double *t, table c) { v.name(p, t, __VA_ARGS__); }
#define CURVE(name, columns)                                                                       \
    { ARRAYS(name, columns, EPOCHS), &VBM::name }
#define ON_THE_SKY(name, columns)                                                                  \
    { ARRAYS(name, columns, EPOCHS), nullptr }

struct curve {
    const char *name;
    void (*arrays)(VBM &, double *, double *, table);
    double (VBM::*one)(double *, double); /* as in RTModel 2.4 */
};

const curve CURVES[] = {
    CURVE(PSPLLightCurve, C3),
    CURVE(PSPLLightCurveParallax, C3),
    CURVE(ESPLLightCurve, C3),
    CURVE(ESPLLightCurveParallax, C3),
    CURVE(BinaryLightCurve, C3),
    CURVE(BinaryLightCurveW, C3),
    CURVE(BinaryLightCurveParallax, C3),
    CURVE(BinaryLightCurveOrbital, C4),
    CURVE(BinaryLightCurveKepler, C4),
    CURVE(TripleLightCurve, C3),
    CURVE(TripleLightCurveParallax, C3),
    CURVE(TripleLightCurveOrbital, C6),
    CURVE(BinSourceLightCurve, C3),
    CURVE(BinSourceLightCurveParallax, C3),
    CURVE(BinSourceLightCurveXallarap, C4),
    CURVE(BinSourceExtLightCurve, C3),
    CURVE(BinSourceExtLightCurveXallarap, C5),
    CURVE(BinSourceBinLensLightCurve, C6),
    CURVE(BinSourceSingleLensXallarap, C5),
    CURVE(BinSourceBinLensXallarap, C3),
    ON_THE_SKY(PSPLAstroLightCurve, C7),
    ON_THE_SKY(ESPLAstroLightCurve, C7),
    ON_THE_SKY(BinaryAstroLightCurve, C7),
    ON_THE_SKY(BinaryAstroLightCurveOrbital, C8),
    ON_THE_SKY(BinaryAstroLightCurveKepler, C8),
    ON_THE_SKY(TripleAstroLightCurve, C7),
    ON_THE_SKY(TripleAstroLightCurveOrbital, C10),
    ON_THE_SKY(BinSourceAstroLightCurveXallarap, C9),
    ON_THE_SKY(BinSourceBinLensAstroLightCurve, C10),
    {ARRAYS(LightCurve, C3, EPOCHS, 1), nullptr},
};
const int CURVE_COUNT = sizeof CURVES / sizeof CURVES[0];

/* A sound value for each of the curve's parameters, no two of them alike. */
doubles parameters_of(const char *name) {
    const std::map<std::string, double> special = {
        {"ln_s", 0.2}, {"ln_q", -2},   {"ln_rho", -4},   {"ln_tE", 4},
        {"ln_q2", -3}, {"t0", T0},     {"t0_2", T0 + 7}, {"a/r", 1.3},
        {"u0", 0.2},   {"alpha", 0.9}, {"psi2", 2},      {"thetaE", 0.8}};
    doubles values;
    while (const char *parameter = aelens_vbm_curve_parameter(name, values.size())) {
        const auto found = special.find(parameter);
        values.push_back(found != special.end() ? found->second : 4e-4 * double(values.size() + 1));
    }
    return values;
}

VBM aimed() {
    VBM vbm;
    vbm.SetObjectCoordinates(TARGET);
    vbm.Tol = 1e-5;
    return vbm;
}

/* From the library's own call. */
double binary_value(double s, double q, double x, double y, double rho, double u1) {
    aelens_options options = aelens_options_default();
    options.rel_tol = 1e-6;
    options.u1 = u1;
    return aelens_magnification(s, q, x, y, rho, &options).magnification;
}

int count_points(const _sols *curves) {
    int count = 0;
    for (const _curve *each = curves->first; each; each = each->next) {
        ck_assert(each->last->next == nullptr && (each->next || each == curves->last));
        for (const _point *point = each->first; point; point = point->next) {
            count += isfinite(point->x1 + point->x2) ? 1 : 0;
        }
    }
    return count;
}

/* Also deletes the curves. */
void assert_curves(_sols *curves, int length, int points) {
    ck_assert_int_eq(curves->length, length);
    ck_assert_int_ge(count_points(curves), points);
    delete curves;
}

/* A folder with a target, a satellite that rests 0.01 au away, and a Sun that moves uniformly. */
struct files {
    std::string folder = "/tmp/aelens-vbm-XXXXXX", target, satellite, sun;
    files() {
        ck_assert_ptr_nonnull(mkdtemp(&folder[0]));
        std::ofstream(target = folder + "/event.coordinates") << TARGET << "\r\n";
        std::ofstream(satellite = folder + "/satellite1.txt")
            << "$$SOE\n2457150 0 0 0.01 0\n2457300 0 0 0.01 0\n$$EOE\n";
        std::ofstream(sun = folder + "/sun.txt") << "$$SOE\n2457000 0 0 1 0\n2457400 90 0 1 0\n";
    }
    ~files() {
        for (const std::string *path : {&target, &satellite, &sun, &folder}) {
            remove(path->c_str());
        }
    }
};

START_TEST(each_method_passes_its_columns_in_order) {
    const curve &chosen = CURVES[_i];
    doubles p = parameters_of(chosen.name);
    VBM vbm = aimed();
    table found;
    chosen.arrays(vbm, p.data(), TIMES, found);
    ck_assert_msg(vbm.status() == AELENS_OK, "%s: %s", chosen.name, vbm.message());

    double ra = 0;
    double dec = 0;
    aelens_vbm_observer *observer = nullptr;
    aelens_parse_coordinates(TARGET, &ra, &dec);
    aelens_vbm_observer_create(ra, dec, 0, nullptr, nullptr, &observer);
    table c;
    double *const columns[] = {C10};
    aelens_vbm_curve(&vbm, observer, chosen.name, p.size(), p.data(), EPOCHS, TIMES, columns);
    aelens_vbm_observer_free(observer);
    for (int i = 0; i < EPOCHS; i++) {
        ck_assert_double_gt(found[0][i], 1);
        for (size_t k = 0; aelens_vbm_curve_column(chosen.name, k); k++) {
            assert_near(found[k][i], c[k][i], 0);
        }
        assert_near(chosen.one ? (vbm.*chosen.one)(p.data(), TIMES[i]) : c[0][i], c[0][i], 3e-5);
    }
}
END_TEST

/* Whatever the parameters, a magnification is -1 or at least 1, and the status tells. */
START_TEST(a_fit_may_wander_anywhere) {
    const double wild[] = {0, 1e-300, -1e-9, 17, -17, 700, -800, 1e9, -1e300, INFINITY, NAN};
    const char *asked = getenv("AELENS_WANDERINGS");
    const curve &chosen = CURVES[_i];
    gsl_rng *rng = seeded_rng(_i);
    VBM vbm = aimed();
    vbm.Tol = 1e-2;
    vbm.RelTol = 1e-3;
    for (long round = asked ? strtol(asked, nullptr, 10) : 8; round > 0; round--) {
        doubles p = parameters_of(chosen.name);
        for (long k = 0; k <= round % 3; k++) {
            p[gsl_rng_uniform_int(rng, p.size())] = wild[gsl_rng_uniform_int(rng, 11)];
        }
        vbm.astrometry = round % 2 == 0;
        table found;
        chosen.arrays(vbm, p.data(), TIMES, found);
        bool any_failed = false;
        for (const double value : found[0]) {
            ck_assert_msg(value == -1 || (value >= 1 - 1e-15 && value < INFINITY), "%s gave %g",
                          chosen.name, value);
            any_failed |= value == -1;
        }
        ck_assert_msg(any_failed == (vbm.status() < 0), "%s: %s", chosen.name, vbm.message());
    }
    gsl_rng_free(rng);
}
END_TEST

START_TEST(outputs_may_overlap_or_be_null) {
    VBM vbm = aimed();
    doubles p = parameters_of("TripleLightCurveOrbital");
    table c;
    vbm.TripleLightCurveOrbital(p.data(), TIMES, C6, EPOCHS);
    doubles values(TIMES, TIMES + EPOCHS);
    double shared[EPOCHS];
    vbm.TripleLightCurveOrbital(p.data(), values.data(), values.data(), nullptr, shared, shared,
                                shared, shared, EPOCHS);
    for (int i = 0; i < EPOCHS; i++) {
        assert_near(values[i], c[0][i], 0);
        assert_near(shared[i], c[5][i], 0);
    }
    assert_near(vbm.MultiMag2(vbm.y_1, vbm.y_2, exp(p[4])), c[0][EPOCHS - 1], 2e-5);
}
END_TEST

START_TEST(one_and_two_lenses) {
    VBM vbm;
    assert_close(vbm.PSPLMag(1), 3 / sqrt(5), 1e-12);
    vbm.a1 = 0.5;
    vbm.Tol = 1e-5;
    assert_close(vbm.ESPLMag(0, 0.1), sqrt(401), 1e-6);
    assert_close(vbm.ESPLMag2(0.1, 0.2), binary_value(1, 0, 0.1, 0, 0.2, 0.5), 1e-5);
    assert_close(vbm.ESPLMagDark(0.1, 0.2), binary_value(1, 0, 0.1, 0, 0.2, 0.5), 1e-5);

    const double uniform = binary_value(0.8, 0.1, 0.01, 0.02, 0.05, 0);
    const double darkened = binary_value(0.8, 0.1, 0.01, 0.02, 0.05, 0.5);
    _sols_for_skiplist_curve *images = nullptr;
    assert_close(vbm.BinaryMag0(0.8, 0.1, 1, 2, &images), binary_value(0.8, 0.1, 1, 2, 0, 0), 1e-9);
    assert_curves(images, 3, 3);
    assert_close(vbm.BinaryMag(0.8, 0.1, 0.01, 0.02, 0.05, 1e-5), uniform, 1e-5);
    ck_assert(vbm.therr > 0 && vbm.therr <= 1e-5);
    vbm.BinaryMag(0.8, 0.1, 1, 2, 0.05, 1e-5, &images);
    assert_curves(images, 3, 3 * 512);
    assert_close(vbm.BinaryMag2(0.8, 0.1, 0.01, 0.02, 0.05), darkened, 1e-5);
    assert_close(vbm.BinaryMagDark(0.8, 0.1, 0.01, 0.02, 0.05, 2e-5), darkened, 1e-5);
    double coefficients[] = {0, 0.5};
    double bands[2];
    vbm.BinaryMagMultiDark(0.8, 0.1, 0.01, 0.02, 0.05, coefficients, 2, bands, 1e-5);
    assert_close(bands[0], uniform, 1e-5);
    assert_close(bands[1], darkened, 1e-5);
    ck_assert(vbm.Tol == 2e-5 && vbm.a1 == 0.5);

    /* The value is VBMicrolensing's. */
    assert_close(vbm.BinaryMag0_shear(1.1, 0.2, 0.19, 0, 0.1, 0.1, -0.1), 7.728555266325553, 1e-9);
    vbm.BinaryMag0_shear(1.1, 0.2, 3, 0, 0.1, 0.1, -0.1, &images);
    assert_curves(images, 3, 3);
    vbm.NPcrit = 50;
    assert_curves(vbm.PlotCrit(0.5, 0.1), 6, 400);
    vbm.astrometry = true;
    vbm.PSPLMag(1);
    assert_close(vbm.astrox1, 4.0 / 3, 1e-9);
    ck_assert_int_eq(vbm.worst_status(), AELENS_OK);
}
END_TEST

START_TEST(pointers_to_methods_have_the_usual_types) {
    double (VBM::*point)(double, double, double, double) = &VBM::BinaryMag0;
    double (VBM::*disc)(double, double, double, double, double, double) = &VBM::BinaryMag;
    double (VBM::*sheared)(double, double, double, double, double, double, double) =
        &VBM::BinaryMag0_shear;
    void (VBM::*place)(int, double *) = &VBM::SetLensGeometry;
    double (VBM::*multiple)(double, double) = &VBM::MultiMag0;
    void (VBM::*arrays)(double *, double *, double *, double *, double *, int) =
        &VBM::PSPLLightCurve;
    VBM vbm;
    double zeros[] = {0, 0, 0};
    double value = 0;
    (vbm.*place)(1, MASSES);
    (vbm.*arrays)(zeros, zeros, &value, nullptr, nullptr, 1);
    for (const double found : {(vbm.*point)(1, 0, 1, 0), (vbm.*disc)(1, 0, 1, 0, 0, 1e-3),
                               (vbm.*sheared)(1, 0, 1, 0, 0, 0, 0), (vbm.*multiple)(1, 0), value}) {
        assert_close(found, 3 / sqrt(5), 1e-9);
    }
}
END_TEST

START_TEST(images_follow_a_negative_separation) {
    VBM vbm;
    _sols *images = nullptr;
    vbm.BinaryMag0(-0.8, 0.25, 0.5, 0.3, &images);
    for (const _curve *each = images->first; each; each = each->next) {
        const complex z(each->first->x1, each->first->x2);
        const complex source = z - 0.8 / conj(z - 0.16) - 0.2 / conj(z + 0.64);
        assert_near(abs(source - complex(0.5, 0.3)), 0, 1e-9);
    }
    assert_curves(images, 3, 3);
    assert_curves(vbm.PlotCrit(-2.5, 0.1), 4, 1600);
    ck_assert_int_eq(vbm.worst_status(), AELENS_OK);
}
END_TEST

START_TEST(a_method_of_several_steps_reports_the_worst) {
    VBM vbm;
    _sols *images = nullptr;
    ck_assert(vbm.BinaryMag0(1, 0.1, NAN, 0, &images) == 1 && vbm.status() == AELENS_INVALID_X);
    assert_curves(images, 0, 0);
    ck_assert(vbm.BinaryMag(1, 0.1, 2, 2, 0.1, 100, &images) > 1);
    ck_assert(vbm.status() == AELENS_VBM_DIFFERS && strstr(vbm.message(), "above 1"));
    assert_curves(images, 3, 3);

    double coefficients[] = {3, 0.5};
    double bands[2];
    vbm.BinaryMagMultiDark(1, 0.1, 2, 2, 0.1, coefficients, 2, bands, 1e-3);
    ck_assert(bands[0] == -1 && bands[1] > 1 && strstr(vbm.message(), "a1 must"));

    const files made;
    std::ofstream(made.target) << TARGET << " B1950\n";
    vbm.SetObjectCoordinates(made.target.c_str(), made.folder.c_str());
    ck_assert(vbm.nsat == 1 && vbm.status() == AELENS_VBM_DIFFERS && strstr(vbm.message(), "1950"));
}
END_TEST

/* It is NaN on the limb. */
double logarithmic_profile(double r) {
    const double mu = sqrt(1 - r * r);
    return 0.4 + 0.6 * mu - 0.2 * mu * log(mu);
}

START_TEST(profiles_and_idle_settings) {
    VBM vbm;
    vbm.Tol = 1e-5;
    vbm.SetMethod(VBM::Method::Multipoly);
    vbm.LoadESPLTable("ESPL.tbl");
    VBM::SetESPLtablefile("ESPL.tbl");
    vbm.minannuli = vbm.maxannuli = vbm.newtonstep = vbm.nannuli + vbm.NPS;
    vbm.squarecheck = vbm.rootaccuracy < vbm.samplingfactor;
    ck_assert(vbm.suntable && !vbm.ESPLoff); /* no table is waited for */
    vbm.a1 = 0.6;
    const double linear = binary_value(1, 0, 0.1, 0, 0.2, 0.6);
    for (const auto law : {VBM::LDlinear, VBM::LDquadratic, VBM::LDsquareroot, VBM::LDlog}) {
        vbm.SetLDprofile(law);
        vbm.a2 = 0;
        assert_close(vbm.ESPLMag2(0.1, 0.2), linear, 1e-5);
        vbm.a2 = 0.2;
        ck_assert(is_close(vbm.ESPLMag2(0.1, 0.2), linear, 1e-4, 0) == (law == VBM::LDlinear));
    }
    const double logarithmic = vbm.ESPLMag2(0.1, 0.2);
    vbm.SetLDprofile(VBM::LDuser);
    ck_assert(vbm.ESPLMag2(0.1, 0.2) == -1 && vbm.status() == AELENS_INVALID_LAW);
    vbm.a1 = 0;
    vbm.SetLDprofile(logarithmic_profile, 1000);
    assert_close(vbm.ESPLMag2(0.1, 0.2), logarithmic, 3e-6);
    vbm.SetLDprofile([](double r) { return 0.4 + 0.6 * sqrt(1 - r * r); }, 20);
    VBM copy = vbm;
    vbm = VBM();
    assert_close(copy.ESPLMag2(0.1, 0.2), linear, 1e-5);
}
END_TEST

START_TEST(many_lenses) {
    VBM vbm;
    vbm.Tol = 1e-5;
    ck_assert(vbm.MultiMag0(0, 0) == -1 && vbm.status() == AELENS_VBM_NO_GEOMETRY);
    assert_curves(vbm.PlotCrit(), 0, 0);
    double mass[] = {1, 0.25};
    complex position[] = {complex(-0.2), -0.2 + sqrt(complex(0, 2)) / complex(1, 1)};
    vbm.SetLensGeometry(2, mass, position);
    vbm.a1 = 0.5;
    const double uniform = binary_value(1, 0.25, 0.1, 0.2, 0.1, 0);
    const double darkened = binary_value(1, 0.25, 0.1, 0.2, 0.1, 0.5);
    assert_close(vbm.MultiMag0(0.1, 0.2), binary_value(1, 0.25, 0.1, 0.2, 0, 0), 1e-9);
    assert_close(vbm.MultiMag(0.1, 0.2, 0.1), uniform, 1e-5);
    assert_close(vbm.MultiMag2(0.1, 0.2, 0.1), darkened, 1e-5);
    assert_close(vbm.MultiMagDark(0.1, 0.2, 0.1, 2e-5), darkened, 1e-5);

    vbm.SetLensGeometry(3, MASSES);
    _sols *images = nullptr;
    vbm.MultiMag0(2, 2, &images);
    assert_curves(images, 4, 4);
    vbm.MultiMag(2, 2, 0.1, 1e-3, &images);
    assert_curves(images, 4, 4 * 512);
    _sols *curves = vbm.PlotCrit();
    ck_assert_int_eq(count_points(curves), 2 * 6 * vbm.NPcrit);
    delete curves;
}
END_TEST

START_TEST(roots_and_centroids) {
    VBM vbm;
    const complex wanted[] = {complex(0, -3), 2};
    complex coefficients[] = {wanted[0] * wanted[1], -(wanted[0] + wanted[1]), 1};
    complex roots[2];
    vbm.cmplx_roots_gen(roots, coefficients, 2, true, false);
    assert_near(abs(roots[0] - wanted[0]) + abs(roots[1] - wanted[1]), 0, 1e-14);
    ck_assert(imag(conj(wanted[0])) == 3 && real(wanted[1]) == 2 && wanted[0] != wanted[1]);
    assert_near(abs(-0.5), 0.5, 0); /* as RTModel writes it */

    double given[] = {3, 1, 2, 5, 10};
    double north = 0;
    double east = 0;
    vbm.CombineCentroids(given, given + 1, given + 2, given + 3, given + 4, &north, &east, 1, 1);
    ck_assert(north == 2 && east == 4);
}
END_TEST

START_TEST(satellites_and_the_sun) {
    const files made;
    double p[] = {0.1, 4, T0, 1, 0};
    VBM vbm;
    ck_assert(!vbm.AreCoordinatesSet() && vbm.PSPLLightCurveParallax(p, T0) == -1);
    vbm.SetObjectCoordinates(made.target.c_str(), made.folder.c_str());
    ck_assert(vbm.AreCoordinatesSet() && vbm.nsat == 1);
    vbm.satellite = 1;
    vbm.PSPLLightCurveParallax(p, T0);
    assert_near(hypot(vbm.y_1, vbm.y_2 + 0.1), 0.01, 1e-6);
    double t[] = {7000, T0};
    double values[2];
    vbm.PSPLLightCurveParallax(p, t, values, nullptr, nullptr, 2);
    ck_assert(values[0] == -1 && values[1] > 1 && vbm.parallaxextrapolation == 2);
    vbm.satellite = 2;
    ck_assert(vbm.PSPLLightCurveParallax(p, T0) == -1);
    ck_assert_str_eq(vbm.message(), "satellite is 2, but SetObjectCoordinates found 1");

    /* An observer in uniform motion has no parallax. */
    VBM earthly = aimed();
    VBM::SetSuntablefile(made.sun.c_str());
    VBM by_default = aimed();
    VBM loaded = aimed();
    loaded.LoadSunTable(made.sun.c_str());
    ck_assert_int_eq(loaded.status(), AELENS_VBM_DIFFERS);
    for (VBM *each : {&by_default, &loaded}) {
        each->PSPLLightCurveParallax(p, T0 + 90);
        assert_near(each->y_2, -0.1, 1e-4);
    }
    VBM::SetSuntablefile("");
    earthly.LoadSunTable(made.folder.c_str());
    ck_assert_int_eq(earthly.status(), AELENS_UNREADABLE_FILE);
    earthly.t0_par_fixed = 1;
    earthly.t0_par = T0 - 20;
    earthly.t0_from_t0_par(T0, 50, 0.1, 0.3, 0.4);
    assert_close(hypot(earthly.pai1_out, earthly.pai2_out), 0.5, 1e-12);
    ck_assert(fabs(earthly.u0_out - 0.1) > 1e-3 && fabs(earthly.t0_out - T0) < 5);

    std::ofstream(made.satellite) << "$$SOE\nno row\n";
    vbm.SetObjectCoordinates(made.target.c_str(), made.folder.c_str());
    ck_assert(!vbm.AreCoordinatesSet() && strstr(vbm.message(), "satellite1.txt:2"));
}
END_TEST

int problems_heard = 0;

START_TEST(problems_are_kept_and_told_once) {
    VBM vbm;
    const VBM other;
    vbm.on_problem = [](aelens_status, const char *message) { problems_heard += *message != 0; };
    for (int round = 0; round < 3; round++) {
        ck_assert(vbm.PSPLMag(0) > 1e15 && vbm.status() == AELENS_INACCURATE);
        ck_assert(vbm.PSPLMag(NAN) == 1 && vbm.status() == AELENS_VBM_NOT_FINITE);
        ck_assert(vbm.BinaryMag2(0, 1, 0, 0, 0.1) == -1 && vbm.status() == AELENS_INVALID_S);
        ck_assert(vbm.PSPLMag(1) > 1 && vbm.status() == AELENS_OK && !*vbm.message());
    }
    ck_assert_int_eq(problems_heard, 3);
    ck_assert(vbm.worst_status() == AELENS_INVALID_S && other.worst_status() == AELENS_OK);
    vbm.clear_status();
    ck_assert_int_eq(vbm.worst_status(), AELENS_OK);
}
END_TEST

} // namespace

Suite *test_suite(void) {
    Suite *suite = suite_create("VBMicrolensing in C++");
    TCase *tests = tcase_create("members");
    tcase_set_timeout(tests, 120);
    suite_add_tcase(suite, tests);
    tcase_add_loop_test(tests, each_method_passes_its_columns_in_order, 0, CURVE_COUNT);
    tcase_add_loop_test(tests, a_fit_may_wander_anywhere, 0, CURVE_COUNT);
    tcase_add_test(tests, outputs_may_overlap_or_be_null);
    tcase_add_test(tests, one_and_two_lenses);
    tcase_add_test(tests, pointers_to_methods_have_the_usual_types);
    tcase_add_test(tests, images_follow_a_negative_separation);
    tcase_add_test(tests, a_method_of_several_steps_reports_the_worst);
    tcase_add_test(tests, profiles_and_idle_settings);
    tcase_add_test(tests, many_lenses);
    tcase_add_test(tests, roots_and_centroids);
    tcase_add_test(tests, satellites_and_the_sun);
    tcase_add_test(tests, problems_are_kept_and_told_once);
    return suite;
}
