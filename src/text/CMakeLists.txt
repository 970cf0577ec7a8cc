# Bytes to lines, fields, words and numbers, which every reader shares.
target_sources(aelens_objects PRIVATE coordinates.c fields.c lines.c message.c number.c words.c)
target_sources(aelens_objects PRIVATE table/columns.c table/reader.c table/table.c)
target_sources(aelens_objects PRIVATE satellite/file.c satellite/horizons.c
                                      satellite/horizons_header.c)
