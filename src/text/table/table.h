/* A whole table in memory. */
#ifndef AELENS_TEXT_TABLE_TABLE_H
#define AELENS_TEXT_TABLE_TABLE_H

#include "aelens/table.h"

struct aelens_table {
    size_t rows, capacity, columns;
    double *column[AELENS_TABLE_MAX_COLUMNS];
    size_t *line;
};

#endif
