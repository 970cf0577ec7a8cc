/* The table reader: any bytes give rows or a message, however the bytes arrive. */
#include "fuzz.h"

typedef struct {
    byte_stream bytes;
    size_t step;
} chunked_source;

static ptrdiff_t read_chunk(void *context, char *buffer, size_t capacity) {
    chunked_source *source = context;
    size_t count = 0;
    while (count < capacity && count < source->step && source->bytes.size) {
        buffer[count++] = (char)draw_byte(&source->bytes);
    }
    return (ptrdiff_t)count;
}

static aelens_table *read_all(chunked_source source, const char *columns, char *message) {
    aelens_table_reader *reader = NULL;
    aelens_table *table = NULL;
    REQUIRE(aelens_table_reader_create(read_chunk, &source, "f", columns, &reader) == AELENS_OK);
    const aelens_status status = aelens_table_reader_rest(reader, &table);
    snprintf(message, AELENS_MESSAGE_SIZE, "%s", aelens_table_reader_message(reader));
    REQUIRE(status == AELENS_OK ? aelens_table_rows(table) > 0 : !table && message[0] == 'f');
    aelens_table_reader_free(reader);
    return table;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const COLUMNS[] = {AELENS_TABLE_TIME, "time|t mag err", "s q x y rho",
                                          "real [imag]"};
    for (size_t i = 0; i < sizeof COLUMNS / sizeof COLUMNS[0]; i++) {
        char messages[2][AELENS_MESSAGE_SIZE];
        aelens_table *whole =
            read_all((chunked_source){{data, size}, size}, COLUMNS[i], messages[0]);
        aelens_table *piecemeal =
            read_all((chunked_source){{data, size}, 1 + i}, COLUMNS[i], messages[1]);
        const size_t rows = aelens_table_rows(whole);
        REQUIRE(strcmp(messages[0], messages[1]) == 0 && rows == aelens_table_rows(piecemeal));
        for (size_t row = 0; row < rows; row++) {
            const double a = aelens_table_column(whole, 0)[row];
            const double b = aelens_table_column(piecemeal, 0)[row];
            REQUIRE(a == b || (isnan(a) && isnan(b)));
            REQUIRE(aelens_table_line(whole, row) > aelens_table_line(whole, row - 1));
        }
        aelens_table_free(whole);
        aelens_table_free(piecemeal);
    }
    return 0;
}
