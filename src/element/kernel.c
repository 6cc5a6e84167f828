/* Compiled once for each vector width, with SB_LANES and SB_KERNEL_NAME set. */
#include "element/force_loop.h"
#include "element/node_loop.h"

/* Gives the compiler one copy of a loop for each cell type. */
#define BY_CELL_TYPE(loop, patch, ...)                                                             \
    switch ((patch)->type) {                                                                       \
    case SB_TRI:                                                                                   \
        loop(SB_TRI, __VA_ARGS__);                                                                 \
        break;                                                                                     \
    case SB_QUAD:                                                                                  \
        loop(SB_QUAD, __VA_ARGS__);                                                                \
        break;                                                                                     \
    case SB_TET:                                                                                   \
        loop(SB_TET, __VA_ARGS__);                                                                 \
        break;                                                                                     \
    default:                                                                                       \
        loop(SB_HEX, __VA_ARGS__);                                                                 \
    }

static void dilatation(const sb_patch *patch) {
    if (patch->type == SB_TRI)
        dilatation_loop(SB_TRI, patch);
    else
        dilatation_loop(SB_TET, patch);
}

static void forces(sb_patch *patch, sb_pass pass, sb_cell_tally *tally) {
    /* Most passes are of this kind, so it has a lean copy of its own. */
    if (pass.response == SB_SLIDE && !pass.measure) {
        BY_CELL_TYPE(force_loop, patch, patch, (sb_pass){.response = SB_SLIDE}, tally)
    } else {
        BY_CELL_TYPE(force_loop, patch, patch, pass, tally)
    }
}

static void damage_terms(const sb_patch *patch) {
    BY_CELL_TYPE(damage_loop, patch, patch)
}

static double update_damage(sb_patch *patch) {
    return damage_update(patch);
}

static void inspect(const sb_patch *patch, int first, int count, double out[][SB_INSPECT_SIZE]) {
    BY_CELL_TYPE(inspect_loop, patch, patch, first, count, out)
}

static void move(const sb_dofs *dofs, const sb_motion *motion, sb_node_tally *tally) {
    if (motion->dynamic)
        move_loop(true, *dofs, *motion, tally);
    else
        move_loop(false, *dofs, *motion, tally);
}

static void close_move(const sb_dofs *dofs, const sb_motion *motion, sb_node_tally *tally) {
    close_loop(*dofs, *motion, tally);
}

#define JOINED(a, b) a##b
#define KERNEL_SYMBOL(name) JOINED(sb_kernel_, name)
#define QUOTED(name) #name
#define KERNEL_TEXT(name) QUOTED(name)

const sb_kernel KERNEL_SYMBOL(SB_KERNEL_NAME) = {KERNEL_TEXT(SB_KERNEL_NAME),
                                                 dilatation,
                                                 forces,
                                                 damage_terms,
                                                 update_damage,
                                                 inspect,
                                                 move,
                                                 close_move};
