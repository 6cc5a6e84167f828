/* The values of an MSH file, whether they are written as text or in binary.
 *
 * The first failure sets the message and stays in `status`; after it every value reads as 0. So a
 * whole record can be read before one check. */
#ifndef SB_MESH_READ_MSH_SCANNER_H
#define SB_MESH_READ_MSH_SCANNER_H

#include "mesh/read/draft.h"

typedef struct {
    sb_draft *draft;
    const char *start, *at, *end; /* a NUL follows the last byte */
    int64_t line;
    bool binary_file, swapped;
    bool binary; /* a binary file has stretches of text */
    int size_width;
    sb_status status;
} sb_msh_scanner;

typedef struct {
    const char *at;
    int length;
} sb_msh_text;

sb_source sb_msh_here(const sb_msh_scanner *in);

/* What the format calls an int, a size_t and a double. */
int64_t sb_msh_int(sb_msh_scanner *in);
int64_t sb_msh_size(sb_msh_scanner *in);
double sb_msh_real(sb_msh_scanner *in);
/* Refuses a count of more items, each of at least `values` numbers, than the rest of the file can
 * hold. */
int64_t sb_msh_bounded(sb_msh_scanner *in, int64_t count, int values, const char *items);

/* In text, checks that the line has nothing more and moves to the next. */
void sb_msh_end_record(sb_msh_scanner *in);
/* The next word, which is empty at the end of the file. */
sb_msh_text sb_msh_word(sb_msh_scanner *in);
/* Without the blanks around it. */
sb_msh_text sb_msh_rest_of_line(sb_msh_scanner *in);
bool sb_msh_is(sb_msh_text text, const char *expected);

/* `section` is the word that opened it, such as $Nodes. */
void sb_msh_end_section(sb_msh_scanner *in, sb_msh_text section);
void sb_msh_skip_section(sb_msh_scanner *in, sb_msh_text section);

#endif
