# Bytes to lines, fields, words and numbers, which every reader shares.
set(shared coordinates.c fields.c formats.c lines.c number.c report.c span.c words.c)

# Tables: what a header says, where that puts the wanted columns, and the rows.
set(table names.c units.c header.c cds.c ecsv.c ipac.c candidates.c columns.c matching.c
          mismatch.c scales.c layout.c filters.c trends.c reader.c table.c)
list(TRANSFORM table PREPEND table/)

set(satellite file.c horizons.c horizons_header.c positions.c)
list(TRANSFORM satellite PREPEND satellite/)

target_sources(aelens_objects PRIVATE ${shared} ${table} ${satellite})
