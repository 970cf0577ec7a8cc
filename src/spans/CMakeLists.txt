target_sources(aelens_objects PRIVATE direct.c fill.c follow.c group.c knots.c near.c order.c
                                      review.c run.c schedule.c span.c stretch.c survey.c)
