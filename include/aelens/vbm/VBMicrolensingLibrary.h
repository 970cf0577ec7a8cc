/* The C++ class of VBMicrolensing 5.6.1, computed by aelens. Link the library, and no other source.
 *
 * Each magnification A is within max(Tol, RelTol A), or status() is not 0. One that cannot be
 * computed is -1, and any other such value is NaN. Nothing prints, exits or throws, but for
 * std::bad_alloc. Output arrays may be null, or overlap: the last one then prevails.
 *
 * An object serves one thread at a time. Objects share only the name given to SetSuntablefile.
 */
#ifndef AELENS_VBM_VBMICROLENSINGLIBRARY_H
#define AELENS_VBM_VBMICROLENSINGLIBRARY_H

/* Programs rely on getting these from here. Without the first two, abs(double) may truncate. */
#include <math.h>
#include <stdlib.h>

#include <stdio.h>
#include <string.h>

#include <random>
#include <vector>

#include "aelens/vbm/object.h"

/* Each method has VBMicrolensing's exact type, since programs keep pointers to them. None writes to
 * its inputs. */
// NOLINTBEGIN(readability-non-const-parameter)

/* Tol, RelTol, a1, astrometry and the other settings and results are in conventions.h. */
class VBMicrolensing : public aelens::vbm_object {
  public:
    enum LDprofiles { LDlinear, LDquadratic, LDsquareroot, LDlog, LDuser };
    enum class Method { Singlepoly, Multipoly, Nopoly };

    /* These tune or describe VBMicrolensing's own method. aelens neither reads nor writes them. */
    int minannuli = 1, maxannuli = 100, nannuli = 0, NPS = 0, newtonstep = 1;
    double rootaccuracy = 9e-22, samplingfactor = 0.125;
    bool squarecheck = false, ESPLoff = false, suntable = true;
    void SetMethod(Method /* method */) {
    }
    void LoadESPLTable(const char * /* file */) {
    }
    static void SetESPLtablefile(const char * /* file */) {
    }

    /* --- Limb darkening --- */

    void SetLDprofile(LDprofiles law) {
        profile = law;
    }

    /* `brightness` takes the distance from the centre over the radius. */
    void SetLDprofile(double (*brightness)(double), int steps) {
        const bool given = brightness && steps > 0;
        if (given) {
            tabulate_profile(brightness, steps);
        }
        profile = given ? LDuser : LDlinear;
    }

    /* --- The observer --- */

    void SetObjectCoordinates(const char *coordinates) {
        set_target(coordinates);
    }
    void SetObjectCoordinates(const char *file, const char *satellite_folder) {
        read_target(file ? file : "", satellite_folder ? satellite_folder : ".");
    }
    bool AreCoordinatesSet() const {
        return has_target();
    }

    /* For the table that VBMicrolensing and RTModel ship, ERFA stands in. */
    void LoadSunTable(const char *file) {
        read_sun(file ? file : "");
    }

    /* For every object that has yet to compute a curve, and loads no table of its own. */
    static void SetSuntablefile(const char *file) {
        default_sun_file(file);
    }

    void t0_from_t0_par(double t0, double tE, double u0, double piEN, double piEE) {
        note(aelens_vbm_t0_from_t0_par(this, observer(), t0, tE, u0, piEN, piEE));
    }

    /* --- One lens --- */

    double PSPLMag(double u) {
        return ESPLMag(u, 0);
    }
    double ESPLMag(double u, double rho) {
        return magnify(AELENS_VBM_SINGLE, 0, 0, u, 0, rho, AELENS_VBM_EXACT, 0);
    }
    double ESPLMag2(double u, double rho) {
        return magnify(AELENS_VBM_SINGLE, 0, 0, u, 0, rho, AELENS_VBM_DARKENED, Tol);
    }
    double ESPLMagDark(double u, double rho) {
        return ESPLMag2(u, rho);
    }

    /* --- Two lenses. The caller deletes any curves that it gets --- */

    double BinaryMag0(double s, double q, double y1, double y2) {
        return magnify(AELENS_VBM_BINARY, s, q, y1, y2, 0, AELENS_VBM_EXACT, 0);
    }
    double BinaryMag0(double s, double q, double y1, double y2, _sols **images) {
        const double value = BinaryMag0(s, q, y1, y2);
        outline_binary(s, q, y1, y2, 0, images);
        return value;
    }
    double BinaryMag(double s, double q, double y1, double y2, double rho, double accuracy) {
        return magnify(AELENS_VBM_BINARY, s, q, y1, y2, rho, AELENS_VBM_UNIFORM, accuracy);
    }
    double BinaryMag(double s, double q, double y1, double y2, double rho, double accuracy,
                     _sols **images) {
        const double value = BinaryMag(s, q, y1, y2, rho, accuracy);
        outline_binary(s, q, y1, y2, rho, images);
        return value;
    }
    double BinaryMag2(double s, double q, double y1, double y2, double rho) {
        return magnify(AELENS_VBM_BINARY, s, q, y1, y2, rho, AELENS_VBM_DARKENED, Tol);
    }
    double BinaryMagDark(double s, double q, double y1, double y2, double rho, double accuracy) {
        Tol = accuracy;
        return BinaryMag2(s, q, y1, y2, rho);
    }
    void BinaryMagMultiDark(double s, double q, double y1, double y2, double rho, double *a1_list,
                            int count, double *A, double accuracy) {
        const double own_a1 = a1;
        explain(AELENS_OK);
        for (int band = 0; band < count; band++) {
            const further_step step(this);
            a1 = a1_list[band];
            A[band] = magnify(AELENS_VBM_BINARY, s, q, y1, y2, rho, AELENS_VBM_DARKENED, accuracy);
        }
        a1 = own_a1;
    }
    double BinaryMag0_shear(double s, double q, double y1, double y2, double convergence,
                            double shear_re, double shear_im) {
        return BinaryMag0_shear(s, q, y1, y2, convergence, shear_re, shear_im, nullptr);
    }
    double BinaryMag0_shear(double s, double q, double y1, double y2, double convergence,
                            double shear_re, double shear_im, _sols **images) {
        const double sheet[] = {convergence, shear_re, shear_im};
        _sols *curves = images ? (*images = new _sols) : nullptr;
        double value = -1;
        note(aelens_vbm_sheared(this, s, q, y1, y2, sheet, &value, curves ? collect : nullptr,
                                curves));
        return value;
    }

    /* The critical curves, and then as many caustics. */
    _sols *PlotCrit(double s, double q) {
        auto *curves = new _sols;
        if (const lens_pointer lens = binary_lens(s, q)) {
            add_caustics(lens.get(), curves);
        }
        return curves;
    }

    /* --- Up to ten lenses --- */

    /* From x, y and the mass of each. */
    void SetLensGeometry(int count, double *masses) {
        set_masses(count > 0 && masses ? std::vector<double>(masses, masses + 3 * size_t(count))
                                       : std::vector<double>());
    }
    void SetLensGeometry(int count, double *mass, complex *position) {
        std::vector<double> masses;
        for (int k = 0; mass && position && k < count; k++) {
            masses.insert(masses.end(), {position[k].re, position[k].im, mass[k]});
        }
        set_masses(std::move(masses));
    }

    double MultiMag0(double y1, double y2) {
        return magnify(AELENS_VBM_MULTIPLE, 0, 0, y1, y2, 0, AELENS_VBM_EXACT, 0);
    }
    double MultiMag0(double y1, double y2, _sols **images) {
        const double value = MultiMag0(y1, y2);
        outline_multiple(y1, y2, 0, images);
        return value;
    }
    double MultiMag(double y1, double y2, double rho, double accuracy) {
        return magnify(AELENS_VBM_MULTIPLE, 0, 0, y1, y2, rho, AELENS_VBM_UNIFORM, accuracy);
    }
    double MultiMag(double y1, double y2, double rho, double accuracy, _sols **images) {
        const double value = MultiMag(y1, y2, rho, accuracy);
        outline_multiple(y1, y2, rho, images);
        return value;
    }
    double MultiMag(double y1, double y2, double rho) {
        return MultiMag(y1, y2, rho, Tol);
    }
    double MultiMag2(double y1, double y2, double rho) {
        return magnify(AELENS_VBM_MULTIPLE, 0, 0, y1, y2, rho, AELENS_VBM_DARKENED, Tol);
    }
    double MultiMagDark(double y1, double y2, double rho, double accuracy) {
        Tol = accuracy;
        return MultiMag2(y1, y2, rho);
    }

    _sols *PlotCrit() {
        auto *curves = new _sols;
        add_caustics(own_lens(), curves);
        return curves;
    }

    /* [t0, ln tE, ln rho, y of the first mass], then x, y and q of each further one. It sets the
     * geometry. */
    void LightCurve(double *p, double *t, double *A, double *y1, double *y2, int count,
                    int mass_count) {
        curve(__func__, p, t, count, {A, y1, y2}, 1 + 3 * size_t(std::max(mass_count, 0)));
    }

    /* The roots are always polished and need no starting points. The largest comes first. */
    void cmplx_roots_gen(complex *roots, complex *coefficients, int degree, bool /* polish */,
                         bool /* from_roots */) {
        note(aelens_vbm_roots(this, degree < 0 ? 0 : size_t(degree) + 1,
                              reinterpret_cast<double *>(coefficients),
                              reinterpret_cast<double *>(roots)));
    }

    /* --- One lens and one source --- */

    /* [ln u0, ln tE, t0] */
    void PSPLLightCurve(double *p, double *t, double *A, double *y1, double *y2, int count) {
        curve(__func__, p, t, count, {A, y1, y2});
    }
    double PSPLLightCurve(double *p, double t) {
        return curve_at(__func__, p, t);
    }

    /* [u0, ln tE, t0, piEN, piEE] */
    void PSPLLightCurveParallax(double *p, double *t, double *A, double *y1, double *y2,
                                int count) {
        curve(__func__, p, t, count, {A, y1, y2});
    }
    double PSPLLightCurveParallax(double *p, double t) {
        return curve_at(__func__, p, t);
    }

    /* [ln u0, ln tE, t0, ln rho] */
    void ESPLLightCurve(double *p, double *t, double *A, double *y1, double *y2, int count) {
        curve(__func__, p, t, count, {A, y1, y2});
    }
    double ESPLLightCurve(double *p, double t) {
        return curve_at(__func__, p, t);
    }

    /* [u0, ln tE, t0, ln rho, piEN, piEE] */
    void ESPLLightCurveParallax(double *p, double *t, double *A, double *y1, double *y2,
                                int count) {
        curve(__func__, p, t, count, {A, y1, y2});
    }
    double ESPLLightCurveParallax(double *p, double t) {
        return curve_at(__func__, p, t);
    }

    /* --- Two and three lenses --- */

    /* [ln s, ln q, u0, alpha, ln rho, ln tE, t0] */
    void BinaryLightCurve(double *p, double *t, double *A, double *y1, double *y2, int count) {
        curve(__func__, p, t, count, {A, y1, y2});
    }
    double BinaryLightCurve(double *p, double t) {
        return curve_at(__func__, p, t);
    }

    /* The same, with t0 and u0 referred to the second mass's caustic if s > 1. */
    void BinaryLightCurveW(double *p, double *t, double *A, double *y1, double *y2, int count) {
        curve(__func__, p, t, count, {A, y1, y2});
    }
    double BinaryLightCurveW(double *p, double t) {
        return curve_at(__func__, p, t);
    }

    /* Those of BinaryLightCurve, then piEN and piEE. */
    void BinaryLightCurveParallax(double *p, double *t, double *A, double *y1, double *y2,
                                  int count) {
        curve(__func__, p, t, count, {A, y1, y2});
    }
    double BinaryLightCurveParallax(double *p, double t) {
        return curve_at(__func__, p, t);
    }

    /* Then g1, g2 and g3. */
    void BinaryLightCurveOrbital(double *p, double *t, double *A, double *y1, double *y2, double *s,
                                 int count) {
        curve(__func__, p, t, count, {A, y1, y2, s});
    }
    double BinaryLightCurveOrbital(double *p, double t) {
        return curve_at(__func__, p, t);
    }

    /* Then sz/s and a/r. */
    void BinaryLightCurveKepler(double *p, double *t, double *A, double *y1, double *y2, double *s,
                                int count) {
        curve(__func__, p, t, count, {A, y1, y2, s});
    }
    double BinaryLightCurveKepler(double *p, double t) {
        return curve_at(__func__, p, t);
    }

    /* Those of BinaryLightCurve, then ln s2, ln q2 and psi. It sets the geometry. */
    void TripleLightCurve(double *p, double *t, double *A, double *y1, double *y2, int count) {
        curve(__func__, p, t, count, {A, y1, y2});
    }
    double TripleLightCurve(double *p, double t) {
        return curve_at(__func__, p, t);
    }

    /* Then piEN and piEE. */
    void TripleLightCurveParallax(double *p, double *t, double *A, double *y1, double *y2,
                                  int count) {
        curve(__func__, p, t, count, {A, y1, y2});
    }
    double TripleLightCurveParallax(double *p, double t) {
        return curve_at(__func__, p, t);
    }

    /* Then g1, g2 and g3. */
    void TripleLightCurveOrbital(double *p, double *t, double *A, double *y1, double *y2, double *s,
                                 double *s2, double *psi, int count) {
        curve(__func__, p, t, count, {A, y1, y2, s, s2, psi});
    }
    double TripleLightCurveOrbital(double *p, double t) {
        return curve_at(__func__, p, t);
    }

    /* --- Two sources --- */

    /* [ln tE, ln flux_ratio, u0, u0_2, t0, t0_2] */
    void BinSourceLightCurve(double *p, double *t, double *A, double *y1, double *y2, int count) {
        curve(__func__, p, t, count, {A, y1, y2});
    }
    double BinSourceLightCurve(double *p, double t) {
        return curve_at(__func__, p, t);
    }

    /* Then piEN and piEE. */
    void BinSourceLightCurveParallax(double *p, double *t, double *A, double *y1, double *y2,
                                     int count) {
        curve(__func__, p, t, count, {A, y1, y2});
    }
    double BinSourceLightCurveParallax(double *p, double t) {
        return curve_at(__func__, p, t);
    }

    /* Then q_source, w1, w2 and w3. */
    void BinSourceLightCurveXallarap(double *p, double *t, double *A, double *y1, double *y2,
                                     double *s, int count) {
        curve(__func__, p, t, count, {A, y1, y2, s});
    }
    double BinSourceLightCurveXallarap(double *p, double t) {
        return curve_at(__func__, p, t);
    }

    /* Those of BinSourceLightCurve, then ln rho. */
    void BinSourceExtLightCurve(double *p, double *t, double *A, double *y1, double *y2,
                                int count) {
        curve(__func__, p, t, count, {A, y1, y2});
    }
    double BinSourceExtLightCurve(double *p, double t) {
        return curve_at(__func__, p, t);
    }

    /* Then piEN, piEE, v1, v2 and v3. */
    void BinSourceExtLightCurveXallarap(double *p, double *t, double *A, double *y1, double *y2,
                                        double *y1_2, double *y2_2, int count) {
        curve(__func__, p, t, count, {A, y1, y2, y1_2, y2_2});
    }
    double BinSourceExtLightCurveXallarap(double *p, double t) {
        return curve_at(__func__, p, t);
    }

    /* Those of BinaryLightCurveOrbital, then u0_2, t0_2, ln flux_ratio, v1, v2 and v3. */
    void BinSourceBinLensLightCurve(double *p, double *t, double *A, double *y1, double *y2,
                                    double *y1_2, double *y2_2, double *s, int count) {
        curve(__func__, p, t, count, {A, y1, y2, y1_2, y2_2, s});
    }
    double BinSourceBinLensLightCurve(double *p, double t) {
        return curve_at(__func__, p, t);
    }

    /* [u0, t0, ln tE, ln rho, xi1, xi2, omega, inclination, phase, ln q_source] */
    void BinSourceSingleLensXallarap(double *p, double *t, double *A, double *y1, double *y2,
                                     double *y1_2, double *y2_2, int count) {
        curve(__func__, p, t, count, {A, y1, y2, y1_2, y2_2});
    }
    double BinSourceSingleLensXallarap(double *p, double t) {
        return curve_at(__func__, p, t);
    }

    /* Those of BinaryLightCurve, then the same last six. */
    void BinSourceBinLensXallarap(double *p, double *t, double *A, double *y1, double *y2,
                                  int count) {
        curve(__func__, p, t, count, {A, y1, y2});
    }
    double BinSourceBinLensXallarap(double *p, double t) {
        return curve_at(__func__, p, t);
    }

    /* --- On the sky, in mas: each appends muN, muE, piS and thetaE to its curve with parallax ---
     */

    void PSPLAstroLightCurve(double *p, double *t, double *A, double *images_north,
                             double *images_east, double *lens_north, double *lens_east, double *y1,
                             double *y2, int count) {
        curve(__func__, p, t, count, {A, images_north, images_east, lens_north, lens_east, y1, y2});
    }

    void ESPLAstroLightCurve(double *p, double *t, double *A, double *images_north,
                             double *images_east, double *lens_north, double *lens_east, double *y1,
                             double *y2, int count) {
        curve(__func__, p, t, count, {A, images_north, images_east, lens_north, lens_east, y1, y2});
    }

    void BinaryAstroLightCurve(double *p, double *t, double *A, double *images_north,
                               double *images_east, double *lens_north, double *lens_east,
                               double *y1, double *y2, int count) {
        curve(__func__, p, t, count, {A, images_north, images_east, lens_north, lens_east, y1, y2});
    }

    void BinaryAstroLightCurveOrbital(double *p, double *t, double *A, double *images_north,
                                      double *images_east, double *lens_north, double *lens_east,
                                      double *y1, double *y2, double *s, int count) {
        curve(__func__, p, t, count,
              {A, images_north, images_east, lens_north, lens_east, y1, y2, s});
    }

    void BinaryAstroLightCurveKepler(double *p, double *t, double *A, double *images_north,
                                     double *images_east, double *lens_north, double *lens_east,
                                     double *y1, double *y2, double *s, int count) {
        curve(__func__, p, t, count,
              {A, images_north, images_east, lens_north, lens_east, y1, y2, s});
    }

    void TripleAstroLightCurve(double *p, double *t, double *A, double *images_north,
                               double *images_east, double *lens_north, double *lens_east,
                               double *y1, double *y2, int count) {
        curve(__func__, p, t, count, {A, images_north, images_east, lens_north, lens_east, y1, y2});
    }

    void TripleAstroLightCurveOrbital(double *p, double *t, double *A, double *images_north,
                                      double *images_east, double *lens_north, double *lens_east,
                                      double *y1, double *y2, double *s, double *s2, double *psi,
                                      int count) {
        curve(__func__, p, t, count,
              {A, images_north, images_east, lens_north, lens_east, y1, y2, s, s2, psi});
    }

    void BinSourceAstroLightCurveXallarap(double *p, double *t, double *A, double *images_north,
                                          double *images_east, double *lens_north,
                                          double *lens_east, double *y1, double *y2, double *y1_2,
                                          double *y2_2, int count) {
        curve(__func__, p, t, count,
              {A, images_north, images_east, lens_north, lens_east, y1, y2, y1_2, y2_2});
    }

    void BinSourceBinLensAstroLightCurve(double *p, double *t, double *A, double *images_north,
                                         double *images_east, double *lens_north, double *lens_east,
                                         double *y1, double *y2, double *y1_2, double *y2_2,
                                         double *s, int count) {
        curve(__func__, p, t, count,
              {A, images_north, images_east, lens_north, lens_east, y1, y2, y1_2, y2_2, s});
    }

    /* `blend` is the lens's flux over the source's. */
    void CombineCentroids(double *A, double *images_north, double *images_east, double *lens_north,
                          double *lens_east, double *north, double *east, double blend, int count) {
        const double *const columns[] = {A, images_north, images_east, lens_north, lens_east};
        explain(
            aelens_vbm_combine_centroids(size_t(std::max(count, 0)), columns, blend, north, east));
    }

  private:
    void outline_binary(double s, double q, double y1, double y2, double rho, _sols **images) {
        if (images) {
            const further_step step(this);
            *images = new _sols;
            if (const lens_pointer lens = binary_lens(s, q)) {
                add_contours(lens.get(), y1, y2, rho, *images);
            }
        }
    }
    void outline_multiple(double y1, double y2, double rho, _sols **images) {
        if (images) {
            const further_step step(this);
            *images = new _sols;
            add_contours(own_lens(), y1, y2, rho, *images);
        }
    }
};

// NOLINTEND(readability-non-const-parameter)

#endif
