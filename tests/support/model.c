#include "support/model.h"

#include "mesh/meshed.h"
#include "support/random.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Far more than any case here needs, so that one that never ends fails instead of hanging. */
enum { MOST_STEPS = 2000000 };

const char *unit_box(sb_cell_type type, double size) {
    static char text[128];
    (void)snprintf(text, sizeof text, "mesh = { box = %s; cell = '%s'; size = %.17g; };",
                   sb_cell_dimension(type) == 2 ? "([0, 0], [1, 1])" : "([0, 0, 0], [1, 1, 1])",
                   CELL_NAMES[type], size);
    return text;
}

model *new_model(const char *format, ...) {
    char text[4096];
    va_list values;
    va_start(values, format);
    const int length = vsnprintf(text, sizeof text, format, values);
    va_end(values);
    assert_that(length < (int)sizeof text);
    for (int i = 0; i < length; i++)
        text[i] = text[i] == '\'' ? '"' : text[i];

    model *run = calloc(1, sizeof *run);
    if (!run)
        abort();
    if (sb_case_parse("test.cfg", text, (size_t)length, 0, NULL, &run->spec, &run->error) ||
        sb_mesh_build(run->spec, &run->mesh, &run->warnings, &run->error))
        cr_assert_fail("%s", run->error.message);
    return run;
}

void free_model(model *run) {
    sb_simulation_free(run->simulation);
    sb_mesh_free(&run->mesh);
    sb_case_free(run->spec);
    free(run);
}

void distort_model(model *run, double reach) {
    uint64_t seed = 1;
    for (sb_index k = 0; k < run->mesh.node_count * run->mesh.dimension; k++)
        if (fabs(remainder(run->mesh.coordinates[k], 0.5)) > 1e-9)
            run->mesh.coordinates[k] += random_between(&seed, -reach, reach);
    for (sb_index cell = 0; cell < run->mesh.cell_count; cell++)
        assert_that(sb_cell_measure(&run->mesh, cell) > 0);
}

sb_status try_start_model(model *run, sb_solver_options options) {
    options.threads = options.threads > 0 ? options.threads : 1;
    SB_TRY(sb_simulation_create(run->spec, &run->mesh, options, &run->warnings, &run->simulation,
                                &run->error));
    run->now = sb_simulation_reading(run->simulation);
    return SB_OK;
}

model *start_model_with(model *run, sb_solver_options options) {
    if (try_start_model(run, options) != SB_OK)
        cr_assert_fail("%s", run->error.message);
    return run;
}

model *start_model(model *run) {
    return start_model_with(run, (sb_solver_options){0});
}

bool advance_model(model *run) {
    if (run->now->outcome != SB_RUNNING)
        return false;
    if (sb_simulation_advance(run->simulation, &run->error) != SB_OK)
        cr_assert_fail("%s", run->error.message);
    run->now = sb_simulation_reading(run->simulation);
    if (run->now->step > MOST_STEPS)
        cr_assert_fail("still %s at progress %g of stage %d", run->now->doing, run->now->progress,
                       run->now->stage);
    return true;
}

model *finish_stage(model *run) {
    while (advance_model(run) && !run->now->stage_ended)
        ;
    return run;
}

model *finish_model(model *run) {
    if (!run->simulation)
        start_model(run);
    while (advance_model(run))
        ;
    return run;
}

const double *node_values(model *run, sb_node_field field, int component) {
    double *values = SB_ALLOC(&run->mesh.pool, double, run->mesh.node_count);
    sb_simulation_node_field(run->simulation, field, component, values);
    return values;
}

const double *cell_values(model *run, sb_cell_field field, int component) {
    double *values = SB_ALLOC(&run->mesh.pool, double, run->mesh.cell_count);
    sb_simulation_cell_field(run->simulation, field, component, values);
    return values;
}

const sb_boundary_reading *boundary_named(const model *run, const char *name) {
    for (int b = 0; b < run->now->boundary_count; b++)
        if (strcmp(run->now->boundaries[b].name, name) == 0)
            return &run->now->boundaries[b];
    cr_assert_fail("no boundary is named %s", name);
    abort();
}

double node_coordinate(const model *run, sb_index node, int axis) {
    double position[3];
    sb_node_position(&run->mesh, node, position);
    return position[axis];
}

double cell_coordinate(const model *run, sb_index cell, int axis) {
    double centre[3];
    sb_cell_centre(&run->mesh, cell, centre);
    return centre[axis];
}

void assert_uniform_stress(model *run, int component, double expected, double margin) {
    const double *stress = cell_values(run, SB_STRESS, component);
    for (sb_index cell = 0; cell < run->mesh.cell_count; cell++)
        if (!(fabs(stress[cell] - expected) <= margin))
            cr_assert_fail("stress %d is %.9g in cell %d of %d, not within %.3g of %.9g", component,
                           stress[cell], cell, run->mesh.cell_count, margin, expected);
}
