#include "cli/print.h"

#include <math.h>
#include <stdlib.h>

sb_label sb_quantity(double value, const char *unit) {
    static const char *const PREFIXES[] = {"n", "u", "m", "", "k", "M", "G", "T"};
    enum { SMALLEST = -3, LARGEST = 4 };
    /* The margin gives 999.96 the prefix of the 1000 that it rounds to. */
    const double thousands = floor(log10(fabs(value) * 1.00005) / 3);
    const int power = thousands >= SMALLEST && thousands <= LARGEST ? (int)thousands : 0;
    sb_label label;
    (void)snprintf(label.text, sizeof label.text, "%.4g %s%s", value / pow(1000, power) + 0.0,
                   PREFIXES[power - SMALLEST], unit);
    return label;
}

sb_label sb_duration(double seconds) {
    sb_label label;
    const double whole = round(seconds);
    if (whole < 60)
        (void)snprintf(label.text, sizeof label.text, "%.*f s", whole < 10, seconds);
    else if (whole < 3600)
        (void)snprintf(label.text, sizeof label.text, "%.0f min %02.0f s", floor(whole / 60),
                       fmod(whole, 60));
    else
        (void)snprintf(label.text, sizeof label.text, "%.6g h %02.0f min", floor(whole / 3600),
                       floor(fmod(whole, 3600) / 60));
    return label;
}

void sb_print_warning(const char *text) {
    (void)fprintf(stderr, "shearband: warning: %s\n", text);
}

void sb_print_warnings(const sb_warnings *warnings) {
    for (int i = 0; i < warnings->count; i++)
        sb_print_warning(warnings->text[i]);
}

sb_status sb_print_and_free(char *text, sb_error *error) {
    if (!text)
        return sb_out_of_memory(error);
    (void)fputs(text, stdout);
    free(text);
    return SB_OK;
}

sb_status sb_print_json(json_t *value, sb_error *error) {
    char *text = sb_json_dump(value);
    json_decref(value);
    return sb_print_and_free(text, error);
}
