/* One function for each of the paper's results. Each returns its number of failed checks. */
#ifndef PAPER_STUDIES_H
#define PAPER_STUDIES_H

int study_sweeps(void);
int study_times(void);
int study_peers(void);
int study_errors(void);
int study_degenerate(void);
int study_lens_quintics(void);

#endif
