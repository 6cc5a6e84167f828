/* Writes the case that was read. Values keep the text that they were typed in, units and all, which
 * is why they read back to the same bits. */
#include "base/c_locale.h"
#include "case/reader.h"
#include "case/words.h"

enum { INDENT = 2, POINTS_ON_A_LINE = 4 };

static void write_value(FILE *out, const sb_node *node, int depth);

static void write_text(FILE *out, const char *text) {
    if (sb_is_number(text) || strcmp(text, "true") == 0 || strcmp(text, "false") == 0) {
        (void)fputs(text, out);
        return;
    }
    (void)fputc('"', out);
    for (; *text; text++) {
        if (sb_is_one_of(*text, "\"\\"))
            (void)fputc('\\', out);
        (void)fputc(*text, out);
    }
    (void)fputc('"', out);
}

static void new_line(FILE *out, int depth) {
    (void)fprintf(out, "\n%*s", INDENT * depth, "");
}

static void write_setting(FILE *out, const sb_node *member, int depth) {
    (void)fprintf(out, "%s = ", member->name);
    write_value(out, member, depth);
    (void)fputc(';', out);
}

static void write_group(FILE *out, const sb_node *group, int depth) {
    const bool short_one = group->count == 1 && group->first->text;
    (void)fputs(short_one ? "{ " : "{", out);
    SB_EACH_CHILD(member, group) {
        if (!short_one)
            new_line(out, depth + 1);
        write_setting(out, member, depth + 1);
    }
    if (!short_one)
        new_line(out, depth);
    (void)fputs(short_one ? " }" : "}", out);
}

static void write_list(FILE *out, const sb_node *list, int depth) {
    bool flat = true, tall = false;
    SB_EACH_CHILD(element, list) {
        flat = flat && element->text;
        tall = tall || element->type == SB_NODE_GROUP;
    }
    tall = tall || (!flat && list->count > POINTS_ON_A_LINE);
    (void)fputc(flat ? '[' : '(', out);
    SB_EACH_CHILD(element, list) {
        if (tall)
            new_line(out, depth + 1);
        write_value(out, element, depth + 1);
        if (element->next)
            (void)fputs(tall ? "," : ", ", out);
    }
    if (tall)
        new_line(out, depth);
    (void)fputc(flat ? ']' : ')', out);
}

static void write_value(FILE *out, const sb_node *node, int depth) {
    if (node->text)
        write_text(out, node->text);
    else if (node->type == SB_NODE_LIST)
        write_list(out, node, depth);
    else
        write_group(out, node, depth);
}

static void write_case(FILE *out, const void *root) {
    SB_EACH_CHILD(member, (const sb_node *)root) {
        write_setting(out, member, 0);
        (void)fputs(member->next ? "\n\n" : "\n", out);
    }
}

char *sb_case_text(const sb_case *spec) {
    return sb_capture(write_case, spec->source->root);
}
