/* Questions about the table of keys. */
#include "case/keys.h"
#include "case/words.h"

#include <math.h>
#include <stdio.h>

const sb_key *sb_find_key(const sb_key_group *group, const char *name) {
    SB_EACH_KEY(key, group) {
        if (strcmp(key->name, name) == 0)
            return key;
    }
    return NULL;
}

sb_node *sb_find_rival(const sb_key_group *group, const sb_key *key, const sb_node *node) {
    SB_EACH_KEY(other, group) {
        if (other != key && key->either && other->either == key->either &&
            sb_node_member(node, other->name))
            return sb_node_member(node, other->name);
    }
    return NULL;
}

int sb_find_choice(const sb_key *key, const char *text) {
    for (int i = 0; text && key->choices[i]; i++)
        if (sb_same_word(text, key->choices[i]))
            return i;
    return -1;
}

bool sb_in_range(sb_range range, double value) {
    if (!isfinite(value) || range.low == range.high)
        return isfinite(value);
    return (range.above_low ? value > range.low : value >= range.low) &&
           (range.below_high ? value < range.high : value <= range.high);
}

void sb_describe_range(sb_range range, char *out, size_t size) {
    const char *from = range.above_low ? "above" : "at least";
    if (range.low == range.high)
        *out = '\0';
    else if (isinf(range.high))
        (void)snprintf(out, size, "%s %.10g", from, range.low);
    else
        (void)snprintf(out, size, "%s %.10g and %s %.10g", from, range.low,
                       range.below_high ? "below" : "at most", range.high);
}

double sb_stored_value(const sb_key *key, double value) {
    if (key->tangent)
        return atan(value);
    return key->unit && strcmp(key->unit, SB_DEGREES) == 0 ? value * (M_PI / 180) : value;
}
