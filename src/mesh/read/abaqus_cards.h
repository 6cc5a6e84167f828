/* The syntax of an Abaqus input file: cards, each a keyword line and its data lines. */
#ifndef SB_MESH_READ_ABAQUS_CARDS_H
#define SB_MESH_READ_ABAQUS_CARDS_H

#include "mesh/read/formats.h"

/* Those up to SB_CARD_SURFACE hold lists, which may go on in an included file. */
typedef enum {
    SB_CARD_NODE,
    SB_CARD_ELEMENT,
    SB_CARD_NSET,
    SB_CARD_ELSET,
    SB_CARD_SURFACE,
    SB_CARD_PART,
    SB_CARD_END_PART,
    SB_CARD_INSTANCE,
    SB_CARD_END_INSTANCE,
    SB_CARD_SYSTEM,
    SB_CARD_INCLUDE,
    SB_CARD_OTHER
} sb_keyword;

typedef enum {
    SB_PARAMETER_NAME,
    SB_PARAMETER_TYPE,
    SB_PARAMETER_NSET,
    SB_PARAMETER_ELSET,
    SB_PARAMETER_PART,
    SB_PARAMETER_INSTANCE,
    SB_PARAMETER_INPUT,
    SB_PARAMETER_SYSTEM,
    SB_PARAMETER_GENERATE,
    SB_PARAMETER_INTERNAL,
    SB_PARAMETER_COMBINE,
    SB_PARAMETERS
} sb_parameter;

/* A cursor over data lines. It starts before the first. */
typedef struct {
    const char *at, *line_end; /* what is left of this line */
    const char *next, *end;    /* the lines to come */
    sb_source source;
} sb_lines;

typedef struct {
    sb_keyword keyword;
    sb_source source;
    const char *parameters[SB_PARAMETERS]; /* NULL when absent, "" when it has no value */
    sb_lines data;
    int64_t line_count;
} sb_card;

typedef SB_LIST(sb_card) sb_deck;

/* Keeps the cards that describe the mesh, with those of included files in their place. */
sb_status sb_split_cards(sb_draft *draft, const char *text, sb_file_loader *load, sb_deck *deck);
sb_status sb_require_parameter(const sb_draft *draft, const sb_card *card, sb_parameter parameter);

enum { SB_FIELD_SIZE = 1024 };

/* Passes over blank lines and comments. */
bool sb_next_line(sb_lines *lines);
/* The text up to the next comma, without quotes and outer blanks. False at the line's end. */
bool sb_next_field(sb_lines *lines, char field[SB_FIELD_SIZE]);
/* Whether the line ends in a comma. */
bool sb_line_goes_on(const sb_lines *lines);

bool sb_is_label(const char *field, int64_t *label);
/* The next field, which must be a whole number. */
sb_status sb_next_label(const sb_draft *draft, sb_lines *lines, int64_t *label);
/* The rest of the line. An empty field is 0; `count` may pass `room`, but `values` does not. */
sb_status sb_next_reals(const sb_draft *draft, sb_lines *lines, double *values, int room,
                        int *count);

#endif
