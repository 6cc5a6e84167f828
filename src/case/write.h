/* Text that is built in memory. */
#ifndef SB_CASE_WRITE_H
#define SB_CASE_WRITE_H

#include <stdio.h>

/* What `writer` writes, in the C locale. The caller frees it; NULL when memory runs out. */
char *sb_capture(void (*writer)(FILE *out, const void *subject), const void *subject);

#endif
