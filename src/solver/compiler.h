/* What the parts of sb_compile_boundaries share. */
#ifndef SB_SOLVER_COMPILER_H
#define SB_SOLVER_COMPILER_H

#include "solver/boundaries.h"
#include "solver/mass.h"

typedef struct {
    sb_body *body;
    sb_boundaries *out;
    bool dynamic;
    sb_index_list *nodes; /* of each condition */
    int *rigid_of;        /* for each node: one more than its rigid condition, or 0 */
    sb_masses masses;
    sb_pool scratch;
} sb_compiler;

sb_status sb_compile_supports(sb_compiler *compiler, sb_error *error);
sb_status sb_compile_surface_loads(sb_compiler *compiler, int condition, sb_error *error);
sb_status sb_compile_dashpots(sb_compiler *compiler, int condition, sb_error *error);
sb_status sb_compile_force(sb_compiler *compiler, int condition, sb_error *error);
void sb_compile_rigid(sb_compiler *compiler, int condition);
void sb_release_pins(sb_compiler *compiler);
/* Lowers the slow frequency where a stiff part rests on soft ground. */
sb_status sb_allow_for_sway(sb_compiler *compiler, sb_error *error);

#endif
