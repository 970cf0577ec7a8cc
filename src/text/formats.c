#include "text/formats.h"

#include "text/span.h"

#define UNPACK(format, command) "this file is compressed with " format "; unpack it with " command
#define CONVERT(format, reader)                                                                    \
    "this is " format ", not a text table; load it with " reader                                   \
    ", and pass the table to aelens in Python or save it as CSV"

const binary_format BINARY_FORMATS[] = {
    {"\x1F\x8B", UNPACK("gzip", "gunzip, or pipe it through zcat")},
    {"\x1F\x9D", UNPACK("compress", "gunzip")},
    {"BZh", UNPACK("bzip2", "bunzip2")},
    {"\xFD\x37zXZ", UNPACK("xz", "unxz")},
    {"\x28\xB5\x2F\xFD", UNPACK("zstd", "unzstd")},
    {"PK\x03\x04", "this is a spreadsheet (Excel xlsx, ods) or another zip archive; save the sheet "
                   "as CSV, or unzip the archive"},
    {"\xD0\xCF\x11\xE0", "this is a spreadsheet (Excel xls); save the sheet as CSV"},
    {"SIMPLE  =", CONVERT("a FITS file", "astropy's Table.read")},
    {"\x89HDF", CONVERT("an HDF5 file", "astropy's Table.read")},
    {"PAR1\x15", CONVERT("a Parquet file", "pandas.read_parquet")},
    {"\x93NUMPY", CONVERT("a NumPy file", "numpy.load")},
    {NULL, NULL},
};

const char *detect_markup(const char *line) {
    const text_span text = trim(span_of(line), BLANKS);
    const char *after = text.start + 1 + strspn(text.start + 1, BLANKS);
    if (*text.start == '<' && (has_part(text, "html") || has_part(text, "<table"))) {
        return CONVERT("an HTML page", "pandas.read_html");
    }
    if (starts_with(text.start, "<?xml") || has_part(text, "<votable")) {
        return CONVERT("a VOTable or other XML", "astropy's Table.read");
    }
    if (strchr("{[", *text.start) && (!*after || strchr("\"{[-" DIGITS, *after))) {
        return CONVERT("JSON", "pandas.read_json");
    }
    return NULL;
}
