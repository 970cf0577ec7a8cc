/* Linkage of the public functions. */
#ifndef AELENS_EXPORT_H
#define AELENS_EXPORT_H

#ifdef __cplusplus
#define AELENS_API extern "C" __attribute__((visibility("default")))
#else
#define AELENS_API __attribute__((visibility("default")))
#endif

#endif
