#include "mesh/read/msh_scanner.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_DIGITS = 18, MAX_TEXT = 1024, MAX_QUOTED = 40 };

sb_source sb_msh_here(const sb_msh_scanner *in) {
    return (sb_source){in->draft->path, in->binary_file ? in->at - in->start : in->line,
                       in->binary_file};
}

static bool is_blank(char c) {
    return c == ' ' || c == '\t' || c == '\r';
}

static bool ends_word(char c) {
    return (unsigned char)c <= ' ';
}

static void skip_space(sb_msh_scanner *in) {
    for (; is_blank(*in->at) || *in->at == '\n'; in->at++)
        in->line += *in->at == '\n';
}

static void fail_cut_short(sb_msh_scanner *in) {
    in->status =
        sb_draft_reject(in->draft, sb_msh_here(in),
                        "the file ends in the middle of a section; copy or export it again");
}

static void fail_expecting(sb_msh_scanner *in, const char *expected) {
    if (in->at == in->end) {
        fail_cut_short(in);
        return;
    }
    int length = 0;
    while (length < MAX_QUOTED && in->at[length] > ' ' && in->at[length] <= '~')
        length++;
    in->status = sb_draft_reject(
        in->draft, sb_msh_here(in), "expected %s but found %s%.*s%s; %s", expected,
        length ? "\"" : "a character that is not plain text", length, in->at, length ? "\"" : "",
        memchr(in->at, ',', (size_t)length)
            ? "write a decimal point, and part numbers with spaces"
            : "check the counts and values up to here, or export the mesh again");
}

static uint64_t binary_value(sb_msh_scanner *in, int width) {
    if (in->end - in->at < width) {
        fail_cut_short(in);
        return 0;
    }
    const char *bytes = in->at;
    in->at += width;
    if (width == sizeof(uint32_t)) {
        uint32_t value;
        memcpy(&value, bytes, sizeof value);
        return in->swapped ? __builtin_bswap32(value) : value;
    }
    uint64_t value;
    memcpy(&value, bytes, sizeof value);
    return in->swapped ? __builtin_bswap64(value) : value;
}

static int64_t text_integer(sb_msh_scanner *in) {
    skip_space(in);
    const bool negative = *in->at == '-';
    const char *digits = in->at + (negative || *in->at == '+'), *c = digits;
    int64_t value = 0;
    for (; *c >= '0' && *c <= '9' && c - digits < MAX_DIGITS; c++)
        value = 10 * value + (*c - '0');
    if (c == digits || !ends_word(*c)) {
        fail_expecting(in, "a whole number");
        return 0;
    }
    in->at = c;
    return negative ? -value : value;
}

int64_t sb_msh_int(sb_msh_scanner *in) {
    if (in->status != SB_OK)
        return 0;
    return in->binary ? (int32_t)binary_value(in, sizeof(int32_t)) : text_integer(in);
}

int64_t sb_msh_size(sb_msh_scanner *in) {
    if (in->status != SB_OK)
        return 0;
    return in->binary ? (int64_t)binary_value(in, in->size_width) : text_integer(in);
}

double sb_msh_real(sb_msh_scanner *in) {
    double value = 0;
    if (in->status != SB_OK)
        return 0;
    if (in->binary) {
        const uint64_t bits = binary_value(in, sizeof bits);
        memcpy(&value, &bits, sizeof value);
        return value;
    }
    skip_space(in);
    char *after;
    value = strtod(in->at, &after);
    if (after == in->at || !ends_word(*after)) {
        fail_expecting(in, "a number");
        return 0;
    }
    in->at = after;
    return value;
}

int64_t sb_msh_bounded(sb_msh_scanner *in, int64_t count, int values, const char *items) {
    const int64_t left = in->end - in->at, least_bytes = values * (in->binary ? 4 : 2);
    if (in->status == SB_OK && (count < 0 || count > left / least_bytes))
        in->status = sb_draft_reject(in->draft, sb_msh_here(in),
                                     "the file claims %lld %s but has only %lld bytes left; it is "
                                     "cut short or damaged, so copy or export it again",
                                     (long long)count, items, (long long)left);
    return in->status == SB_OK ? count : 0;
}

void sb_msh_end_record(sb_msh_scanner *in) {
    if (in->status != SB_OK || in->binary)
        return;
    while (is_blank(*in->at))
        in->at++;
    if (*in->at != '\n') {
        fail_expecting(in, "the end of the line");
        return;
    }
    in->at++;
    in->line++;
}

sb_msh_text sb_msh_word(sb_msh_scanner *in) {
    skip_space(in);
    sb_msh_text word = {in->at, 0};
    for (; !ends_word(*in->at) && word.length < MAX_TEXT; in->at++)
        word.length++;
    return word;
}

sb_msh_text sb_msh_rest_of_line(sb_msh_scanner *in) {
    while (is_blank(*in->at))
        in->at++;
    sb_msh_text rest = {in->at, 0};
    for (; *in->at && *in->at != '\n' && in->at - rest.at < MAX_TEXT; in->at++)
        if (!is_blank(*in->at))
            rest.length = (int)(in->at - rest.at) + 1;
    return rest;
}

bool sb_msh_is(sb_msh_text text, const char *expected) {
    return strlen(expected) == (size_t)text.length &&
           memcmp(text.at, expected, (size_t)text.length) == 0;
}

/* Moves past the section's closing word if that comes next. */
static bool take_end(sb_msh_scanner *in, sb_msh_text section) {
    static const char END[] = "$End";
    const size_t prefix = sizeof END - 1, name = (size_t)section.length - 1;
    if (strncmp(in->at, END, prefix) != 0 || strncmp(in->at + prefix, section.at + 1, name) != 0)
        return false;
    in->at += prefix + name;
    return true;
}

void sb_msh_end_section(sb_msh_scanner *in, sb_msh_text section) {
    if (in->status != SB_OK)
        return;
    skip_space(in);
    if (!take_end(in, section))
        fail_expecting(in, "the end of the section");
}

void sb_msh_skip_section(sb_msh_scanner *in, sb_msh_text section) {
    for (; in->at < in->end; in->at++) {
        if (*in->at == '$' && take_end(in, section))
            return;
        in->line += *in->at == '\n';
    }
    fail_cut_short(in);
}
