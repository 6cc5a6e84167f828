/* A case being solved: all that the layers above see of the solver.
 *
 * The solver moves in blocks of at most SB_BLOCK_STEPS steps, and a block always ends on each
 * multiple of that number. Between blocks it can be observed, saved and restored, and none of these
 * changes a bit of what follows. */
#ifndef SB_SOLVER_SIMULATION_H
#define SB_SOLVER_SIMULATION_H

#include "case/case.h"
#include "mesh/mesh.h"

enum { SB_BLOCK_STEPS = 10 };

typedef struct sb_simulation sb_simulation;

typedef struct {
    int threads;        /* 0: OpenMP's default */
    const char *kernel; /* NULL or "auto", "scalar", "baseline", "avx2", "avx512" */
} sb_solver_options;

/* One for each distinct boundary name in the case, in order of first appearance. */
typedef struct {
    const char *name;
    bool driven; /* it moves or loads the body in the present stage, and is no mere support */
    double displacement[3]; /* the mean; for a rigid boundary, that of its `about` point */
    double force[3];        /* the total that it applies to the body */
} sb_boundary_reading;

typedef struct {
    const char *name;
    double displacement[3], velocity[3], damage, stress[SB_TENSOR_SIZE];
    double initial_stress[SB_TENSOR_SIZE], slip_strain, shear_modulus;
} sb_probe_reading;

typedef struct {
    double kinetic, strain, fracture;
    double friction_work, damping_work, internal_work, external_work;
    double absorbed; /* the part of damping_work that left through absorbing boundaries */
} sb_energies;

typedef enum { SB_RUNNING, SB_COMPLETED, SB_COLLAPSED } sb_outcome;

typedef struct {
    sb_outcome outcome;
    int stage;
    int64_t step;
    double time;       /* never falls: a dynamic stage adds its seconds, any other adds 1 */
    double progress;   /* through the stage, 0 to 1; never falls within one */
    bool on_path;      /* a state of the body to record, not a trial or an unsettled one */
    bool stage_ended;  /* this is the stage's last state, or the mechanism of a collapse */
    const char *doing; /* a word or two for the progress line */
    int boundary_count, probe_count;
    const sb_boundary_reading *boundaries;
    const sb_probe_reading *probes;
    sb_energies energy;
    double max_damage;
    double kinetic_ratio, energy_error; /* the worst so far */
    /* From a strength-reduction stage: the largest factor that stood, the smallest that did not,
     * and the result between them. All are 0 until found. */
    double stable_factor, unstable_factor, factor_of_safety;
} sb_reading;

/* The case, the mesh and `warnings` must outlive the simulation, which adds to `warnings` as it
 * runs. Every mistake in the input that can be known before the run is rejected here. The first
 * reading is the initial state. */
sb_status sb_simulation_create(const sb_case *spec, const sb_mesh *mesh, sb_solver_options options,
                               sb_warnings *warnings, sb_simulation **result, sb_error *error);
void sb_simulation_free(sb_simulation *simulation);

/* One block. SB_FAILED names the step, cell and position of a NaN or an instability. */
sb_status sb_simulation_advance(sb_simulation *simulation, sb_error *error);
const sb_reading *sb_simulation_reading(const sb_simulation *simulation);

/* Fields, one component at a time, in the mesh's numbering. Stress is effective stress. */
typedef enum { SB_DISPLACEMENT, SB_VELOCITY, SB_DAMAGE } sb_node_field;
typedef enum {
    SB_STRESS,
    SB_HISTORY,             /* H_slip, J/m3 */
    SB_DISTANCE_TO_FAILURE, /* (strength - shear) / strength: 1 unloaded, 0 at failure */
    SB_SLIP_STRAIN,         /* the equivalent inelastic shear strain */
    SB_PORE_PRESSURE,
    SB_MATERIAL /* the index in the case's list */
} sb_cell_field;

void sb_simulation_node_field(const sb_simulation *simulation, sb_node_field field, int component,
                              double *values);
void sb_simulation_cell_field(const sb_simulation *simulation, sb_cell_field field, int component,
                              double *values);

/* A probe's reading at any place that sb_locate has found. */
sb_probe_reading sb_simulation_sample(const sb_simulation *simulation, sb_index cell,
                                      const double weights[SB_MAX_CORNERS]);

/* The whole state as named arrays of doubles, free of the solver's memory layout. To restore, set
 * every array of a new simulation of the same case, in order, then call sb_simulation_resume. */
typedef struct {
    char name[48];
    size_t length; /* never 0 */
} sb_state_array;

int sb_simulation_state_count(const sb_simulation *simulation);
sb_state_array sb_simulation_state_array(const sb_simulation *simulation, int index);
void sb_simulation_get_state(const sb_simulation *simulation, int index, double *values);
void sb_simulation_set_state(sb_simulation *simulation, int index, const double *values);
sb_status sb_simulation_resume(sb_simulation *simulation, sb_error *error);

/* What `check` reports of one material. A figure that does not apply is 0. */
typedef struct {
    sb_index cells;
    double length_over_size; /* l/h on its finest cell */
    double least_m;          /* under the initial stress */
    double process_zone_cells;
} sb_material_sizing;

typedef struct {
    const char *kernel;
    int threads;
    const sb_material_sizing *materials; /* as in the case */
    sb_index limiting_cell;              /* the one with the shortest stable step */
    double time_step;                    /* of a dynamic stage; 0 without densities */
    double highest_frequency;            /* Hz that the coarsest cell resolves; 0 likewise */
    double memory_bytes;
    double expected_steps; /* a rough figure, except for dynamic stages */
} sb_sizing;

const sb_sizing *sb_simulation_sizing(const sb_simulation *simulation);

/* Seconds since creation, averaged over the threads, and the counts behind them. */
typedef struct {
    double nodes, cells, damage, exchange, waiting, measuring; /* in parallel */
    double serial;
    int64_t steps, barriers, damage_sweeps;
} sb_profile;

sb_profile sb_simulation_profile(const sb_simulation *simulation);

#endif
