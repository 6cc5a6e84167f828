#include "solver/damage_setup.h"
#include "solver/engine.h"
#include "solver/mass.h"
#include "solver/materials.h"
#include "solver/water.h"

#include <string.h>

static sb_status add_weight(const sb_body *body, double *forces, sb_error *error) {
    for (int p = 0; p < body->layout.patch_count; p++)
        for (int k = 0; k < body->patches[p].cell_count; k++) {
            const sb_cell_view view = sb_view_cell(body, p, k);
            double density;
            SB_TRY(sb_density_in_cell(body, p, view.cell, &density, error));
            const double mass = density * view.geometry.rows[SB_ROW_MEASURE] / view.shape->corners;
            for (int a = 0; a < view.shape->corners; a++)
                for (int i = 0; i < body->dim; i++)
                    forces[(size_t)body->layout.node_of[view.slots[a]] * body->dim + i] +=
                        mass * body->spec->gravity.at[i];
        }
    return SB_OK;
}

/* From the mesh's nodes to every copy of them. */
static void add_to_slots(const sb_body *body, const double *forces, double *load) {
    for (sb_index slot = 0; slot < body->layout.node_slots; slot++)
        for (int i = 0; body->layout.node_of[slot] >= 0 && i < body->dim; i++)
            load[(size_t)slot * body->dim + i] +=
                forces[(size_t)body->layout.node_of[slot] * body->dim + i];
}

static double *nodal_forces(sb_body *body) {
    return SB_ALLOC(&body->pool, double, (size_t)body->mesh->node_count * body->dim);
}

sb_status sb_apply_initial_loads(sb_simulation *simulation, sb_error *error) {
    sb_body *body = &simulation->body;
    const sb_case *spec = simulation->spec;
    SB_TRY(sb_check_length(body->mesh, spec->gravity.length, spec->gravity.place, error));
    if (spec->gravity.length == 0 && !spec->water.given)
        return SB_OK;
    double *forces = nodal_forces(body);
    if (!forces)
        return sb_out_of_memory(error);
    if (spec->gravity.length > 0)
        SB_TRY(add_weight(body, forces, error));
    SB_TRY(sb_add_water_forces(body, &spec->water, 1, forces, error));
    add_to_slots(body, forces, body->dead_load);
    body->has_dead_load = true;
    sb_pool_release(&body->pool, forces);
    return SB_OK;
}

sb_status sb_ramp_water(sb_simulation *simulation, sb_error *error) {
    sb_body *body = &simulation->body;
    const sb_water *after = &sb_present_stage(simulation)->water;
    if (!after->given)
        return SB_OK;
    double *forces = nodal_forces(body);
    if (!forces)
        return sb_out_of_memory(error);
    SB_TRY(sb_add_water_forces(body, after, 1, forces, error));
    SB_TRY(sb_add_water_forces(body, sb_water_after(simulation->spec, simulation->course.stage - 1),
                               -1, forces, error));
    add_to_slots(body, forces, body->ramp_load);
    body->has_ramp_load = true;
    sb_pool_release(&body->pool, forces);
    return SB_OK;
}

void sb_fold_ramp(sb_body *body) {
    if (!body->has_ramp_load)
        return;
    for (size_t dof = 0; dof < body->nodal_dofs; dof++) {
        body->dead_load[dof] += body->ramp_load[dof];
        body->ramp_load[dof] = 0;
    }
    body->has_dead_load = true;
    body->has_ramp_load = false;
}

static void add_boundary_loads(const sb_simulation *simulation, double progress,
                               bool top_level_only, double *forces) {
    const sb_body *body = &simulation->body;
    for (int p = 0; p < body->layout.patch_count; p++) {
        double *own = forces + (size_t)body->layout.patches[p].first_node * body->dim;
        SB_EACH_TERM (term, simulation->boundaries.loads, p) {
            const sb_condition *condition = &simulation->boundaries.conditions[term->source];
            if (condition->top_level || !top_level_only)
                own[term->dof] += term->value * sb_factors_at(condition, progress).loaded;
        }
    }
}

double *sb_external_forces(sb_simulation *simulation, double progress) {
    sb_body *body = &simulation->body;
    double *forces = SB_ALLOC(&body->pool, double, body->nodal_dofs);
    if (forces) {
        memcpy(forces, body->dead_load, body->nodal_dofs * sizeof(double));
        add_boundary_loads(simulation, progress, false, forces);
    }
    return forces;
}

/* A rigid boundary's supports are left in, since their moment turns it. */
static void subtract_carried(const sb_simulation *simulation, double *forces) {
    const sb_body *body = &simulation->body;
    for (size_t dof = 0; dof < body->nodal_dofs; dof++)
        forces[dof] -= body->now.force[dof];
    for (int p = 0; p < body->layout.patch_count; p++) {
        SB_EACH_TERM (term, simulation->boundaries.supports, p) {
            if (!simulation->boundaries.conditions[term->source].entry->rigid)
                forces[(size_t)body->layout.patches[p].first_node * body->dim + term->dof] = 0;
        }
    }
}

double *sb_imbalance(sb_simulation *simulation) {
    double *forces = sb_external_forces(simulation, 0);
    if (forces)
        subtract_carried(simulation, forces);
    return forces;
}

void sb_balance_initial_stress(sb_simulation *simulation) {
    sb_body *body = &simulation->body;
    double *imbalance = memcpy(body->trend, body->dead_load, body->nodal_dofs * sizeof(double));
    add_boundary_loads(simulation, 0, true, imbalance);
    subtract_carried(simulation, imbalance);
    for (size_t dof = 0; dof < body->nodal_dofs; dof++)
        body->dead_load[dof] -= imbalance[dof];
    body->has_dead_load = true;
}

sb_status sb_adopt_initial_stress(sb_simulation *simulation, sb_error *error) {
    sb_body *body = &simulation->body;
    SB_TRY(sb_set_constants(body, 1, error));
    SB_TRY(sb_prepare_damage(body, error));
    const double *before = memcpy(body->trend, body->now.force, body->nodal_dofs * sizeof(double));
    sb_refresh(simulation, SB_FROZEN);
    for (size_t dof = 0; dof < body->nodal_dofs; dof++)
        body->dead_load[dof] += body->now.force[dof] - before[dof];
    body->has_dead_load = true;
    return SB_OK;
}
