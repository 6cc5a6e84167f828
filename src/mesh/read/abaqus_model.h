/* What the parts of the Abaqus reader share. */
#ifndef SB_MESH_READ_ABAQUS_MODEL_H
#define SB_MESH_READ_ABAQUS_MODEL_H

#include "mesh/read/abaqus_cards.h"

/* An instance, or the model outside all instances. Each has its own labels and sets. */
typedef struct {
    sb_label_table labels[SB_MEMBER_KINDS];
    double rotation[3][3], shift[3]; /* a part's x goes to rotation x + shift */
} sb_scope;

enum { SB_MODEL_SCOPE = 0 }; /* its name is "" */

typedef struct {
    sb_index scope;
    bool internal;   /* made by Abaqus/CAE, not named by the user */
    bool in_surface; /* a surface is defined through it */
} sb_abaqus_set;

typedef struct {
    sb_draft *draft;
    SB_LIST(sb_scope) scopes;
    sb_name_table scope_names;
    SB_LIST(sb_abaqus_set) sets; /* one for each of the draft's groups */
} sb_abaqus_model;

/* The draft's group for the set that a card's parameter names, or SB_ABSENT without it. */
sb_status sb_abaqus_set_of(sb_abaqus_model *model, sb_index scope, const sb_card *card,
                           sb_parameter parameter, sb_index *set);
sb_status sb_read_abaqus_nodes(sb_abaqus_model *model, sb_index scope, const sb_card *card);
sb_status sb_read_abaqus_elements(sb_abaqus_model *model, sb_index scope, const sb_card *card);
/* Splits "instance.entry". SB_ABSENT when it does not start with an instance's name. */
sb_index sb_abaqus_scope_of(const sb_abaqus_model *model, const char *qualified,
                            const char **entry);
/* For *Nset, *Elset and *Surface. */
sb_status sb_read_abaqus_set(sb_abaqus_model *model, sb_index scope, const sb_card *card);
/* Replaces the sets by groups under the names that the user will type. */
sb_status sb_publish_abaqus_sets(sb_abaqus_model *model);

#endif
