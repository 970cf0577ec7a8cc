/* Which columns `curve` prints. */
#ifndef AELENS_CLI_CURVE_COLUMNS_H
#define AELENS_CLI_CURVE_COLUMNS_H

#include "model.h"
#include "results.h"

/* Must stay where it is. */
typedef struct {
    int *by; /* the parameters of the derivatives */
    result_table first;
    result_table second; /* has columns only if two sources are printed apart */
} curve_columns;

/* `columns` starts zeroed. Free it whether or not this succeeds. */
bool choose_columns(cli_job *job, const argument_list *arguments, const cli_model *model,
                    const cli_settings *settings, curve_columns *columns);
void free_columns(curve_columns *columns);

#endif
