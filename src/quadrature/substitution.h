/* Changes of variable on [0, 1] that make a square-root singularity at an end smooth. */
#ifndef AELENS_QUADRATURE_SUBSTITUTION_H
#define AELENS_QUADRATURE_SUBSTITUTION_H

/* Bits that say which ends of an interval are singular. */
enum { SHARP_NONE = 0, SHARP_START = 1, SHARP_END = 2, SHARP_BOTH = 3 };

/* linear t + quadratic t^2 + cubic t^3 */
typedef struct {
    double linear, quadratic, cubic;
} substitution;

/* Has zero slope at each sharp end. */
static inline substitution substitution_for(unsigned sharp) {
    static const substitution table[] = {{1, 0, 0}, {0, 1, 0}, {2, -1, 0}, {0, 3, -2}};
    return table[sharp];
}

static inline double substitute(substitution map, double t) {
    return t * (map.linear + t * (map.quadratic + t * map.cubic));
}

static inline double substitution_slope(substitution map, double t) {
    return map.linear + t * (2 * map.quadratic + 3 * t * map.cubic);
}

#endif
