/* A case written in a test, meshed and solved through solver/simulation.h. */
#ifndef TESTS_SUPPORT_MODEL_H
#define TESTS_SUPPORT_MODEL_H

#include "solver/simulation.h"
#include "support/expect.h"

typedef struct {
    sb_case *spec;
    sb_mesh mesh;
    sb_warnings warnings;
    sb_error error;
    sb_simulation *simulation;
    const sb_reading *now;
} model;

/* G = lambda = 10 MPa, so the constrained modulus is 30 MPa and the plane-strain one 80/3. */
#define MODULI "shear_modulus = 1e7; poisson_ratio = 0.25; density = 2000;"
#define ELASTIC_SOIL "materials = ({ elastic = true; " MODULI " });"
#define UNIT_SQUARE "mesh = { box = ([0, 0], [1, 1]); size = 0.25; };"

/* The `mesh` key of a unit square or cube. It lasts until the next call. */
const char *unit_box(sb_cell_type type, double size);

/* Reads and meshes a case, written with ' for ". */
model *new_model(const char *format, ...) SB_PRINTF(1, 2);
void free_model(model *run);
/* Shifts each coordinate by up to `reach`, except multiples of 0.5, so that the faces and the
 * middle planes of a unit box stay flat. */
void distort_model(model *run, double reach);

/* One thread, unless the options ask for more. */
sb_status try_start_model(model *run, sb_solver_options options);
model *start_model_with(model *run, sb_solver_options options);
model *start_model(model *run);
/* One block; false once the run had ended. A failure or an endless run fails the test. */
bool advance_model(model *run);
model *finish_stage(model *run);
/* Starts it first where need be. */
model *finish_model(model *run);

/* Each result lasts as long as the model. */
const double *node_values(model *run, sb_node_field field, int component);
const double *cell_values(model *run, sb_cell_field field, int component);
const sb_boundary_reading *boundary_named(const model *run, const char *name);
double node_coordinate(const model *run, sb_index node, int axis);
double cell_coordinate(const model *run, sb_index cell, int axis);

void assert_uniform_stress(model *run, int component, double expected, double margin);

#endif
