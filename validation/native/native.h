/* What the Python checks call. */
#ifndef AELENS_VALIDATION_NATIVE_H
#define AELENS_VALIDATION_NATIVE_H

#include "engine/positions.h"

/* The first `count` positions of a family, which depend only on the seed. */
void draw_family(int family, unsigned long seed, int count, position *positions);

int family_count(void);

/* A uniform disc of radius rho at distance u from a single lens (Witt & Mao 1994). */
double witt_mao(double u, double rho);

enum { MAX_PROFILES = 10, MAX_KINKS = 10 };

/* Row k of `intensity` holds each profile's brightness at sqrt(mu) = k / (rows - 1).
 * `kinks` lists each mu at which a profile's slope jumps. */
typedef struct {
    int count, rows, kink_count;
    const double *intensity, *kinks;
} profile_table;

/* The light of the images, and its first moments about the source's centre. */
typedef struct {
    double flux, moment_x, moment_y;
} image_light;

typedef struct {
    double mass, x, y;
} point_mass;

typedef struct {
    double x, y, rho;
} source_disc;

/* Centred on the origin of the masses' positions. The shear's modulus is below 1 - convergence. */
typedef struct {
    double convergence, shear_re, shear_im;
} uniform_sheet;

/* Image-centred ray shooting, on spokes from masses[pivot]. The masses sum to 1. Fills one entry of
 * `light` for each profile. Returns the number of rays, or -1 on failure. */
long shoot_rays(int count, const point_mass *masses, const uniform_sheet *sheet, int pivot,
                const source_disc *source, const profile_table *profiles, image_light *light);

#endif
