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

/* Whatever is accepted is a measurement, and no message holds a control character. */
static void read_photometry(const uint8_t *data, size_t size, int kind,
                            aelens_table_options options) {
    chunked_source source = {{data, size}, size};
    options.source = read_chunk;
    options.source_context = &source;
    aelens_table *table = NULL;
    char message[AELENS_MESSAGE_SIZE];
    const aelens_status status =
        aelens_photometry_read_with("f", kind, &options, &table, message, sizeof message);
    REQUIRE(status == AELENS_OK ? aelens_table_rows(table) > 0 : !table && message[0] == 'f');
    REQUIRE(!strpbrk(message, status == AELENS_OK ? "\t\x7F" : "\t\x7F\n"));
    for (size_t row = 0; row < aelens_table_rows(table); row++) {
        REQUIRE(isfinite(aelens_table_column(table, 0)[row]) &&
                isfinite(aelens_table_column(table, 1)[row]) &&
                aelens_table_column(table, 2)[row] > 0);
    }
    aelens_table_free(table);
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
    aelens_table_options options = aelens_table_options_default();
    read_photometry(data, size, AELENS_PHOTOMETRY_MAG, options);
    options.skip_bad_rows = 1;
    options.filter = size % 2 ? "I" : NULL;
    options.columns = size % 3 ? NULL : "3,,err";
    read_photometry(data, size, size % 5 ? AELENS_PHOTOMETRY_FLUX : AELENS_PHOTOMETRY_MAG, options);
    return 0;
}
