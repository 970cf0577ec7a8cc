/* The C++ types that VBMicrolensing's methods take and return, under its names. */
#ifndef AELENS_VBM_TYPES_H
#define AELENS_VBM_TYPES_H

#include <math.h>
#include <stddef.h>

#include <deque>
#include <vector>

/* As in VBMicrolensing, this name clashes with std::complex after `using namespace std`. */
class complex {
  public:
    double re, im;
    complex(double real_part = 0, double imaginary_part = 0) : re(real_part), im(imaginary_part) {
    }
};

inline double real(complex z) {
    return z.re;
}
inline double imag(complex z) {
    return z.im;
}
inline double abs2(complex z) {
    return z.re * z.re + z.im * z.im;
}
inline double abs(complex z) {
    return hypot(z.re, z.im);
}
inline complex conj(complex z) {
    return {z.re, -z.im};
}
inline complex sqrt(complex z) {
    const double half_angle = atan2(z.im, z.re) / 2;
    return {sqrt(abs(z)) * cos(half_angle), sqrt(abs(z)) * sin(half_angle)};
}
inline complex operator-(complex z) {
    return {-z.re, -z.im};
}
inline complex operator+(complex a, complex b) {
    return {a.re + b.re, a.im + b.im};
}
inline complex operator-(complex a, complex b) {
    return a + -b;
}
inline complex operator*(complex a, complex b) {
    return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}
inline complex operator/(complex a, complex b) {
    const complex product = a * conj(b);
    return {product.re / abs2(b), product.im / abs2(b)};
}
inline bool operator==(complex a, complex b) {
    return a.re == b.re && a.im == b.im;
}
inline bool operator!=(complex a, complex b) {
    return !(a == b);
}

// NOLINTBEGIN(bugprone-reserved-identifier): the names are VBMicrolensing's

/* Curves are linked lists, to be read from `first` along `next`. */
struct _point {
    double x1, x2;
    _point *prev, *next;
};

struct _curve {
    int length;
    _point *first, *last;
    _curve *prev, *next;
};

/* Owns its curves and their points: `delete` frees them all. */
class _sols {
  public:
    int length = 0;
    _curve *first = nullptr, *last = nullptr;

    _sols() = default;
    _sols(const _sols &) = delete;
    _sols &operator=(const _sols &) = delete;

    /* Adds a curve of at least one point. */
    void append(size_t count, const double *x, const double *y) {
        points_.emplace_back(count);
        _point *point = points_.back().data();
        for (size_t i = 0; i < count; i++) {
            point[i] = {x[i], y[i], i > 0 ? &point[i - 1] : nullptr,
                        i + 1 < count ? &point[i + 1] : nullptr};
        }
        curves_.push_back({static_cast<int>(count), point, &point[count - 1], last, nullptr});
        (last ? last->next : first) = &curves_.back();
        last = &curves_.back();
        length++;
    }

  private:
    std::deque<_curve> curves_; /* a deque's items never move */
    std::deque<std::vector<_point>> points_;
};

using _skiplist_curve = _curve;
using _sols_for_skiplist_curve = _sols;

// NOLINTEND(bugprone-reserved-identifier)

#endif
