#include "case/normalise.h"

#include "base/text.h"
#include "case/limits.h"
#include "case/words.h"

typedef struct {
    const char *at;
    sb_place place;
    bool quotes_optional;
    char key[SB_MAX_NAME_LENGTH + 1]; /* the latest, for messages */
    int depth, value_count;
    FILE *out;
    int out_line;
    sb_error *error;
} scanner;

static sb_status copy_value(scanner *s, bool in_list);

static sb_place here(const scanner *s) {
    sb_place place = s->place;
    if (!place.key && *s->key)
        place.key = s->key;
    return place;
}

/* How much of a line to quote in a message: a little, in whole characters. */
static int excerpt(const char *text) {
    int length = 0;
    while (text[length] && !sb_is_control(text[length]) && text[length] != ';' &&
           (length < 30 || (text[length] & 0xC0) == 0x80))
        length++;
    return length > 0 ? length : *text == ';';
}

static sb_status unexpected(const scanner *s, const char *wanted) {
    static const char *const hints[][2] = {
        {SB_UNICODE_MINUS, "this is a Unicode minus sign; type a plain -"},
        {"\u2013", "this is a dash, not a minus sign; type a plain -"},
        {"\u201C", "these are curly quotes; type plain \" quotes"},
        {"\u201D", "these are curly quotes; type plain \" quotes"},
        {"\u201E", "these are curly quotes; type plain \" quotes"},
        {"\u2018", "these are curly quotes; type plain \" quotes"},
        {"'", "text goes in double quotes, not single ones"},
        {"@include", "@include is not supported; paste the text in, or vary a case with --set"}};
    for (size_t i = 0; i < sizeof hints / sizeof *hints; i++)
        if (sb_starts_with(s->at, hints[i][0]))
            return sb_reject(s->error, here(s), "%s", hints[i][1]);
    if (!*s->at)
        return sb_reject(s->error, here(s), "expected %s, but the text ends", wanted);
    if (sb_is_control(*s->at))
        return sb_reject(s->error, here(s), "expected %s, but found control character %d", wanted,
                         *s->at);
    return sb_reject(s->error, here(s), "expected %s, but found '%.*s'", wanted, excerpt(s->at),
                     s->at);
}

static void advance(scanner *s, size_t count) {
    for (; count > 0; count--)
        s->place.line += *s->at++ == '\n' && s->place.line > 0;
}

/* Passes blanks, line ends and comments. */
static sb_status skip(scanner *s) {
    for (;;) {
        size_t length = *s->at == '\n' ? 1 : sb_blank_length(s->at);
        if (*s->at == '#' || sb_starts_with(s->at, "//"))
            length = strcspn(s->at, "\n");
        if (sb_starts_with(s->at, "/*")) {
            const char *end = strstr(s->at + 2, "*/");
            if (!end)
                return sb_reject(s->error, s->place, "this /* comment is never closed; add */");
            length = (size_t)(end + 2 - s->at);
        }
        if (length == 0)
            return SB_OK;
        advance(s, length);
    }
}

static void catch_up_lines(scanner *s) {
    for (; s->out_line < s->place.line; s->out_line++)
        (void)fputc('\n', s->out);
}

static sb_status copy_string(scanner *s) {
    const char *start = s->at++;
    for (; *s->at != '"'; s->at++) {
        if (*s->at == '\0' || *s->at == '\n')
            return sb_reject(s->error, here(s), "a quote is not closed on this line; add a \"");
        if (sb_is_control(*s->at))
            return unexpected(s, "text");
        if (*s->at == '\\' && !sb_is_one_of(*++s->at, "\\\""))
            return sb_reject(s->error, here(s),
                             "a backslash in quotes starts an escape; write a path with forward "
                             "slashes, or \\\\ for a backslash itself");
    }
    (void)fwrite(start, 1, (size_t)(++s->at - start), s->out);
    return skip(s);
}

/* libconfig joins adjacent strings, which suits a long formula but hides a list's lost comma. */
static sb_status copy_strings(scanner *s, bool in_list) {
    do
        SB_TRY(copy_string(s));
    while (!in_list && *s->at == '"');
    return SB_OK;
}

/* Text whose quotes a shell removed runs to the next separator outside its own parentheses. */
static sb_status copy_unquoted(scanner *s) {
    const char *end = s->at;
    for (int depth = 0; *end && !sb_is_control(*end) && !sb_is_one_of(*end, ";]}\"\\"); end++) {
        if (depth == 0 && sb_is_one_of(*end, ",)"))
            break;
        depth += (*end == '(') - (*end == ')');
    }
    while (end > s->at && sb_is_one_of(end[-1], " \t"))
        end--;
    if (end == s->at)
        return unexpected(s, "a value");
    (void)fprintf(s->out, "\"%.*s\"", (int)(end - s->at), s->at);
    s->at = end;
    return SB_OK;
}

static size_t word_length(const char *text) {
    size_t length = 0;
    while (sb_is_letter(text[length]) || sb_is_digit(text[length]) ||
           sb_is_one_of(text[length], "_-.") ||
           (length > 0 && !sb_is_ascii(text[length]) && !sb_blank_length(text + length)))
        length++;
    return length;
}

static const char *past_blanks(const char *text) {
    while (sb_blank_length(text) > 0)
        text += sb_blank_length(text);
    return text;
}

static bool starts_setting(const char *text) {
    return sb_is_letter(*text) && sb_is_one_of(*past_blanks(text + word_length(text)), "=:");
}

/* Why what follows a number cannot, or NULL. */
static const char *fault_after_number(const char *end, bool in_list) {
    const char *next = past_blanks(end);
    if (!in_list && *end == ',' && sb_is_digit(end[1]))
        return sb_number_advice(end);
    if (!*next || sb_is_one_of(*next, "\n,;)]}#") || sb_starts_with(next, "//") ||
        sb_starts_with(next, "/*") || (next > end && starts_setting(next)))
        return NULL;
    if (in_list && next > end && sb_number_length(next) > 0)
        return "put commas between the numbers of a list";
    const char *advice = sb_number_advice(next);
    return advice ? advice : "a number with a unit goes in quotes, as in \"210 GPa\"";
}

static sb_status copy_number(scanner *s, bool in_list) {
    const size_t length = sb_number_length(s->at);
    const char *end = s->at + length;
    end += strspn(end, "L"); /* libconfig's mark of a long integer */
    const char *fault = fault_after_number(end, in_list);
    if (fault)
        return sb_reject(s->error, here(s), "cannot read '%.*s': %s", excerpt(s->at), s->at, fault);
    (void)fprintf(s->out, "\"%.*s\"", (int)length, s->at);
    s->at = end;
    return SB_OK;
}

static sb_status copy_flag(scanner *s) {
    char word[SB_MAX_NAME_LENGTH];
    (void)snprintf(word, sizeof word, "%.*s", (int)word_length(s->at), s->at);
    if (!sb_same_word(word, "true") && !sb_same_word(word, "false"))
        return unexpected(s, "a number, true, false or text in double quotes");
    (void)fprintf(s->out, "\"%s\"", word);
    s->at += strlen(word);
    return SB_OK;
}

static sb_status copy_setting(scanner *s) {
    const size_t length = word_length(s->at);
    *s->key = '\0';
    if (length == 0)
        return unexpected(s, "a key");
    (void)snprintf(s->key, sizeof s->key, "%.*s", (int)length, s->at);
    if (length > SB_MAX_NAME_LENGTH || !sb_is_key_name(s->key))
        return sb_reject(s->error, here(s),
                         "a key is a letter and then ASCII letters, digits, _ or -, %d at most; "
                         "groups nest as in mesh = { size = 1; };",
                         SB_MAX_NAME_LENGTH);
    catch_up_lines(s);
    (void)fprintf(s->out, "%s=", s->key);
    s->at += length;
    SB_TRY(skip(s));
    if (!sb_is_one_of(*s->at, "=:"))
        return unexpected(s, "= after the key");
    s->at++;
    SB_TRY(copy_value(s, false));
    (void)fputc(';', s->out);
    return SB_OK;
}

/* `closer` is NUL for the whole file. */
static sb_status check_closed(const scanner *s, char closer, sb_place opened) {
    if (*s->at == closer)
        return SB_OK;
    if (!closer)
        return sb_reject(s->error, s->place, "this %c closes nothing; remove it", *s->at);
    if (!*s->at || opened.line == 0)
        return sb_reject(s->error, opened, "a bracket opened here is never closed; add %c", closer);
    return sb_reject(s->error, s->place, "found %c, but the bracket opened on line %d needs %c",
                     *s->at, opened.line, closer);
}

static bool at_closer(const scanner *s) {
    return !*s->at || sb_is_one_of(*s->at, ")]}");
}

static sb_status copy_settings(scanner *s) {
    SB_TRY(skip(s));
    for (int count = 0; !at_closer(s); count++) {
        if (count == SB_MAX_ENTRIES)
            return sb_reject(s->error, s->place, "a group may hold at most %d keys", count);
        SB_TRY(copy_setting(s));
        SB_TRY(skip(s));
        while (sb_is_one_of(*s->at, ";,")) {
            s->at++;
            SB_TRY(skip(s));
        }
    }
    return SB_OK;
}

static sb_status copy_elements(scanner *s) {
    SB_TRY(skip(s));
    for (bool first = true; !at_closer(s); first = false) {
        if (!first)
            (void)fputc(',', s->out);
        SB_TRY(copy_value(s, true));
        SB_TRY(skip(s));
        if (at_closer(s))
            break;
        if (*s->at != ',')
            return unexpected(s, "a comma or the list's closing bracket");
        s->at++;
        SB_TRY(skip(s));
    }
    return SB_OK;
}

static sb_status copy_brackets(scanner *s) {
    const sb_place opened = s->place;
    const char closer = strchr("{}[]()", *s->at++)[1];
    const bool group = closer == '}';
    if (++s->depth > SB_MAX_NESTING)
        return sb_reject(s->error, here(s), "brackets may nest at most %d deep", SB_MAX_NESTING);
    (void)fputc(group ? '{' : '(', s->out);
    SB_TRY(group ? copy_settings(s) : copy_elements(s));
    SB_TRY(check_closed(s, closer, opened));
    (void)fputc(group ? '}' : ')', s->out);
    s->at++;
    s->depth--;
    if (group)
        *s->key = '\0';
    return SB_OK;
}

static sb_status copy_value(scanner *s, bool in_list) {
    SB_TRY(skip(s));
    if (++s->value_count > SB_MAX_VALUES)
        return sb_reject(s->error, here(s), "a case may hold at most %d values", SB_MAX_VALUES);
    catch_up_lines(s);
    if (*s->at == '"')
        return copy_strings(s, in_list);
    const bool bare_formula = s->quotes_optional && strcmp(s->key, "formula") == 0;
    if (sb_is_one_of(*s->at, "{[(") && !bare_formula)
        return copy_brackets(s);
    if (s->quotes_optional)
        return copy_unquoted(s);
    return sb_number_length(s->at) > 0 ? copy_number(s, in_list) : copy_flag(s);
}

static sb_status copy_lone_value(scanner *s) {
    (void)fputs("value=", s->out);
    SB_TRY(copy_value(s, false));
    s->at += *s->at == ';';
    SB_TRY(skip(s));
    return *s->at ? unexpected(s, "the end of the value") : SB_OK;
}

sb_status sb_normalise(const char *text, sb_syntax syntax, sb_place start, FILE *out,
                       int *value_count, sb_error *error) {
    scanner s = {.at = text,
                 .place = start,
                 .quotes_optional = syntax == SB_ONE_VALUE,
                 .value_count = *value_count,
                 .out = out,
                 .out_line = start.line,
                 .error = error};
    SB_TRY(syntax == SB_ONE_VALUE ? copy_lone_value(&s) : copy_settings(&s));
    *value_count = s.value_count;
    return check_closed(&s, '\0', start);
}
