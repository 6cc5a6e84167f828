#include "base/c_locale.h"

#include <stdbool.h>
#include <stdlib.h>

locale_t sb_enter_c_locale(void) {
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    return plain ? uselocale(plain) : (locale_t)0;
}

void sb_leave_c_locale(locale_t callers) {
    freelocale(uselocale(callers));
}

char *sb_capture(void (*writer)(FILE *out, const void *subject), const void *subject) {
    const locale_t callers = sb_enter_c_locale();
    if (!callers)
        return NULL;
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    if (out) {
        writer(out, subject);
        const bool lost = ferror(out);
        if (fclose(out) != 0 || lost) {
            free(text);
            text = NULL;
        }
    }
    sb_leave_c_locale(callers);
    return text;
}
