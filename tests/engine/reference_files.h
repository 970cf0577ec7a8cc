/* Reads the tables and light curves of ../shared/reference. */
#ifndef AELENS_TESTS_ENGINE_REFERENCE_FILES_H
#define AELENS_TESTS_ENGINE_REFERENCE_FILES_H

#include <stdio.h>

#include "engine/helpers.h"

/* Null if the data are not there. */
FILE *open_reference(const char *folder, const char *name);

/* Reads the numbers of the next row, after its label if it has one. Those it lacks are 0. Returns
 * false at the end. */
bool read_row(FILE *file, double *numbers, int count);

enum { MAX_EPOCHS = 9000 };

typedef struct {
    aelens_model model;
    aelens_companion companions[AELENS_MAX_MASSES];
    size_t count;
    double t[MAX_EPOCHS], point[MAX_EPOCHS], uniform[MAX_EPOCHS];
    double dark[MAX_EPOCHS]; /* 0 if the file has none */
} reference_curve;

/* False if the data are not there. */
bool read_curve(const char *folder, const char *name, reference_curve *curve);

/* Fails the test unless every epoch keeps the promise, for the curve's disc or for a point. */
void check_curve(const reference_curve *curve, bool point, const aelens_options *options);

#endif
