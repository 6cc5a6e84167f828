/* Compiled once for each vector width, with SB_LANES and SB_KERNEL_NAME set. */
#include "element/force_loop.h"
#include "element/node_loop.h"

/* Gives the compiler one function for each cell type. */
#define CELL_LOOPS(name, type)                                                                     \
    static bool forces_##name(const sb_patch *patch, sb_pass pass, sb_cell_tally *tally) {         \
        return force_loop(type, *patch, pass, tally);                                              \
    }                                                                                              \
    static void damage_##name(const sb_patch *patch) {                                             \
        damage_loop(type, *patch);                                                                 \
    }                                                                                              \
    static void inspect_##name(const sb_patch *patch, tile *at, double out[][SB_INSPECT_SIZE]) {   \
        trial_loop(type, patch, at);                                                               \
        inspect_loop(type, patch, at, out);                                                        \
    }

CELL_LOOPS(tri, SB_TRI)
CELL_LOOPS(quad, SB_QUAD)
CELL_LOOPS(tet, SB_TET)
CELL_LOOPS(hex, SB_HEX)

static const struct {
    bool (*forces)(const sb_patch *patch, sb_pass pass, sb_cell_tally *tally);
    void (*damage)(const sb_patch *patch);
    void (*inspect)(const sb_patch *patch, tile *at, double out[][SB_INSPECT_SIZE]);
} LOOPS[SB_CELL_TYPES] = {
    [SB_TRI] = {forces_tri, damage_tri, inspect_tri},
    [SB_QUAD] = {forces_quad, damage_quad, inspect_quad},
    [SB_TET] = {forces_tet, damage_tet, inspect_tet},
    [SB_HEX] = {forces_hex, damage_hex, inspect_hex},
};

static void dilatation(const sb_patch *patch) {
    if (patch->type == SB_TRI)
        dilatation_loop(SB_TRI, *patch);
    else
        dilatation_loop(SB_TET, *patch);
}

static void forces(sb_patch *patch, sb_pass pass, sb_cell_tally *tally) {
    patch->driving = LOOPS[patch->type].forces(patch, pass, tally);
}

static void damage_terms(const sb_patch *patch) {
    LOOPS[patch->type].damage(patch);
}

static double update_damage(sb_patch *patch) {
    return damage_update(patch);
}

static void inspect(const sb_patch *patch, int first, int count, double out[][SB_INSPECT_SIZE]) {
    for (int done = 0; done < count; done += TILE_CELLS) {
        tile at;
        at.first = first + done;
        at.vectors = (count - done < TILE_CELLS ? count - done : TILE_CELLS) / SB_LANES;
        LOOPS[patch->type].inspect(patch, &at, out + done);
    }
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
