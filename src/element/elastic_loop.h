/* From displacements to trial stresses, and from stresses to nodal forces. */
#ifndef SB_ELEMENT_ELASTIC_LOOP_H
#define SB_ELEMENT_ELASTIC_LOOP_H

#include "element/tile.h"

SB_INLINE real mode_stiffness(cells these) {
    return splat(SB_HOURGLASS_SHARE) * constant_row(these, SB_SHEAR_MODULUS) *
           geometry_row(these, sb_row_mode_stiffness(these.shape));
}

SB_INLINE void dilatation_loop(sb_cell_type type, const sb_patch patch) {
    memset(patch.dilatation, 0, (size_t)patch.node_count * sizeof(double));
    for (int first = 0; first < patch.padded_cell_count; first += TILE_CELLS) {
        tile at;
        place_tile(&at, first, patch.padded_cell_count);
        real swelling[TILE_VECTORS];
        for (int v = 0; v < at.vectors; v++) {
            const cells these = cells_of(type, &patch, &at, v);
            corner_values values;
            gather_deformation(these, patch.displacement, &values);
            real sum = EMPTY_SUM;
            EACH (i, these.shape->dim)
                sum += variation_of(these, &values, i).gradient[i];
            swelling[v] = sum * geometry_row(these, SB_ROW_MEASURE);
        }
        for (int v = 0; v < at.vectors; v++) {
            const cells these = cells_of(type, &patch, &at, v);
            EACH (a, these.shape->corners)
                scatter_one(patch.dilatation, corner_nodes(these, a, 1), swelling[v]);
        }
    }
}

SB_INLINE void trial_loop_for(sb_cell_type type, bool thin, const sb_patch *patch, tile *at) {
    const sb_shape *shape = &SB_SHAPES[type];
    for (int v = 0; v < at->vectors; v++) {
        const cells these = cells_of(type, patch, at, v);
        if (v % (SB_BATCH / SB_LANES) == 0)
            fetch_ahead(these, *disturbed_flag(patch, at, v));
        corner_values values;
        gather_deformation(these, patch->displacement, &values);
        variation of[3];
        EACH (i, shape->dim) {
            of[i] = variation_of(these, &values, i);
            EACH (mode, shape->modes)
                at->mode_force[mode][i][v] = mode_stiffness(these) * of[i].mode[mode];
        }
        tensor strain = {.at[SB_ZZ] = EMPTY_SUM};
        EACH (i, shape->dim) {
            strain.at[i] = of[i].gradient[i];
            EACH_FROM (j, i + 1, shape->dim)
                strain.at[tensor_index(i, j)] = 0.5 * (of[i].gradient[j] + of[j].gradient[i]);
        }
        const point_constants constants = constants_of(these);
        if (thin) {
            set_stress(shape->dim, at, v,
                       thin_trial_stress(shape->dim, patch->law, &constants,
                                         initial_stress_of(these), strain,
                                         state_row(these, SB_ROW_LOSS)));
            continue;
        }
        real dilatation = strain.at[0] + strain.at[1] + strain.at[2];
        if (sb_averages_dilatation(shape)) {
            gather_corners(these, 1, patch->dilatation, &values);
            dilatation = mean_of(these, &values);
        }
        set_stress(
            shape->dim, at, v,
            trial_stress(shape->dim, &constants, initial_stress_of(these), strain, dilatation));
    }
}

SB_INLINE void trial_loop(sb_cell_type type, const sb_patch *patch, tile *at) {
    if (patch->law->thin)
        trial_loop_for(type, true, patch, at);
    else
        trial_loop_for(type, false, patch, at);
}

SB_INLINE void scatter_loop(sb_cell_type type, const sb_patch *patch, const tile *at) {
    const sb_shape *shape = &SB_SHAPES[type];
    for (int v = 0; v < at->vectors; v++) {
        const cells these = cells_of(type, patch, at, v);
        const tensor integral =
            scaled(shape->dim, geometry_row(these, SB_ROW_MEASURE), stress_in(shape->dim, at, v));
        corner_values values;
        EACH (i, shape->dim) {
            variation conjugate;
            EACH (j, shape->dim)
                conjugate.gradient[j] = integral.at[tensor_index(i, j)];
            EACH (mode, shape->modes)
                conjugate.mode[mode] = at->mode_force[mode][i][v];
            spread_to_corners(these, &conjugate, &values, i);
        }
        scatter_corners(these, shape->dim, patch->force, &values);
    }
}

#endif
