target_sources(aelens_objects PRIVATE columns.c fields.c lines.c message.c number.c reader.c
                                      table.c)
