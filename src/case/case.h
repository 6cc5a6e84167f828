/* A validated case. Every value is SI, with angles in radians and tension positive; defaults are
 * filled in and `like` is resolved. Nothing here knows the mesh, so what depends on it (region
 * names from a mesh file, the length of a vector beside a mesh file) is checked by later layers,
 * which is why entries carry their place. */
#ifndef SB_CASE_CASE_H
#define SB_CASE_CASE_H

#include "base/error.h"
#include "base/pool.h"
#include "base/types.h"

#include <stdbool.h>

typedef struct sb_formula sb_formula;

/* A number, or a formula in x, y and z. */
typedef struct {
    bool given; /* false where the case is silent and the key has no default; the value is 0 */
    double constant;
    sb_formula *formula; /* NULL for a number */
    const struct sb_key *key;
    sb_place place;
} sb_field;

/* Rejects a formula's value that is not finite or is outside its key's range, naming the position.
 * A formula serves one thread at a time. */
sb_status sb_field_at(const sb_field *field, const double position[3], double *value,
                      sb_error *error);

typedef struct {
    int length; /* 2 or 3; 0 when not given. Unused components are 0. */
    double at[3];
    sb_place place;
} sb_vector;

typedef struct {
    int length; /* as for sb_vector */
    sb_field at[3];
    sb_place place;
} sb_vector_field;

typedef struct {
    int count;
    sb_vector *at;
    sb_place place;
} sb_points;

/* A reference to a region or a mesh group. */
typedef struct {
    const char *name;
    sb_place place;
} sb_region_name;

/* Piecewise linear in strictly rising time, and constant beyond its ends. */
typedef struct {
    int count; /* 0 when not given */
    double *time, *factor;
    sb_place place;
} sb_curve;

double sb_curve_at(const sb_curve *curve, double time);

typedef struct {
    sb_region_name region;
    double size;
} sb_refinement;

typedef struct {
    enum { SB_MESH_BOX, SB_MESH_POLYGON, SB_MESH_FILE } source;
    sb_points points; /* a box's lower and upper corner, or a polygon's vertices */
    double extrude;   /* a polygon's extent from z = 0; 0 keeps it plane */
    const char *file; /* ready to open */
    double scale;
    sb_cell_type cell;
    double size;
    int refinement_count;
    sb_refinement *refinements;
    int subdivide;
    sb_place place;
} sb_mesh_spec;

typedef struct {
    const char *name;
    enum { SB_BOX, SB_BALL, SB_POLYGON, SB_LINE, SB_POINT } shape;
    sb_points points; /* lower and upper corner; centre; vertices; two or more points; the point */
    double radius;    /* of a ball; for a line, the reach on either side (0: the line itself) */
    bool outside;
    sb_place place;
} sb_region;

typedef struct {
    const char *name;
    sb_region_name region;
    bool elastic;
    sb_field young_modulus, shear_modulus; /* exactly one is given */
    sb_field poisson_ratio;
    sb_field density; /* given wherever gravity or a dynamic stage needs it */
    sb_field cohesion, friction_angle, residual_cohesion, residual_friction_angle;
    sb_field fracture_energy, slip_weakening_distance; /* one is given, where it softens */
    sb_field length_scale;
    sb_criterion criterion;
    sb_split split;
    sb_vector plane_normal; /* a unit vector, where given */
    sb_softening softening;
    sb_place place;
} sb_material;

typedef struct {
    sb_region_name region;
    sb_field component[SB_TENSOR_SIZE];
} sb_initial_stress;

typedef struct {
    const char *name;
    sb_region_name on;
    sb_field displacement[3]; /* ux, uy, uz */
    sb_field pressure;
    sb_vector_field traction;
    sb_vector force; /* the total over the region */
    bool rigid;
    sb_vector about;
    bool absorbing;
    sb_curve curve;
    sb_place place;
} sb_boundary;

/* Pore pressure, from a table or from a number or formula. */
typedef struct {
    bool given;
    sb_points table; /* a polyline in rising x; its second coordinate is the water level */
    sb_field pressure;
    double unit_weight;
    sb_place place;
} sb_water;

typedef enum { SB_EQUILIBRIUM, SB_QUASI_STATIC, SB_DYNAMIC, SB_STRENGTH_REDUCTION } sb_stage_type;

typedef struct {
    const char *name;
    sb_stage_type type;
    bool reset_displacement;
    double tolerance;
    double duration;
    double viscosity; /* dynamic: the Kelvin-Voigt time, as a fraction of the step */
    int boundary_count;
    sb_boundary *boundaries;
    sb_water water; /* reached at the end of the stage */
    sb_place place;
} sb_stage;

typedef struct {
    const char *name;
    sb_vector at;
} sb_probe;

typedef struct sb_case {
    const char *path;
    const char *title;
    sb_mesh_spec mesh;
    int region_count;
    sb_region *regions;
    int material_count;
    sb_material *materials;
    sb_vector gravity;
    sb_convention convention;
    sb_water water;
    struct {
        int stress_count;
        sb_initial_stress *stresses;
        int crack_count;
        sb_region_name *cracks;
        bool balanced;
    } initial;
    int boundary_count;
    sb_boundary *boundaries;
    int stage_count;
    sb_stage *stages;
    struct {
        int frames, history_rows; /* a stage */
        int probe_count;
        sb_probe *probes;
        double checkpoint_interval; /* seconds on the clock */
    } output;
    sb_warnings warnings;
    struct sb_case_source *source; /* private to src/case */
    sb_pool pool;
} sb_case;

/* Each override is "KEY=VALUE". */
sb_status sb_case_read(const char *path, int override_count, const char *const *overrides,
                       sb_case **result, sb_error *error);
/* The same for text in memory; `path` names it in messages and anchors relative paths. */
sb_status sb_case_parse(const char *path, const char *text, size_t size, int override_count,
                        const char *const *overrides, sb_case **result, sb_error *error);
void sb_case_free(sb_case *spec);

/* The case with overrides and defaults filled in, curves inline and paths absolute. It reads back
 * to the same bits from any folder. The caller frees it; NULL when memory runs out. */
char *sb_case_text(const sb_case *spec);

/* Every key with its unit, default and meaning. The caller frees it. */
char *sb_keys_text(bool markdown);

#endif
