/* What the whole-file calls need from the row reader. */
#ifndef AELENS_TEXT_TABLE_READER_H
#define AELENS_TEXT_TABLE_READER_H

#include "aelens/table.h"

size_t reader_column_count(const aelens_table_reader *reader);

/* Ends the reading with `status`, which it returns. Line 0 stands for the whole file. */
__attribute__((format(printf, 4, 5))) aelens_status reader_fail(aelens_table_reader *reader,
                                                                aelens_status status, size_t line,
                                                                const char *format, ...);

#endif
