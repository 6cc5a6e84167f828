/* Numbers with decimal points, whatever locale the program that links us has chosen. */
#ifndef SB_BASE_C_LOCALE_H
#define SB_BASE_C_LOCALE_H

#include <locale.h>
#include <stdio.h>

/* Puts this thread alone in the C locale. Returns the one to go back to; 0 when memory runs out. */
locale_t sb_enter_c_locale(void);
void sb_leave_c_locale(locale_t callers);

/* What `writer` writes, in the C locale. The caller frees it; NULL when memory runs out. */
char *sb_capture(void (*writer)(FILE *out, const void *subject), const void *subject);

#endif
