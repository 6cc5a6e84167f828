/* Checks on one fault, and the defaults that depend on the rock and its stress. */
#include "base/vector.h"
#include "case/reader.h"

#include <math.h>
#include <string.h>

/* G Dc over the strength drop, which is about the process zone at rest, in length scales. */
static const double PLANE_FINENESS = 24, SOLID_FINENESS = 12;
/* The cosine of the angle that a rectangle's typed corners may make. */
static const double SQUARE_ENOUGH = 0.01;

/* Squares the third corner up, and adds the fourth. */
static sb_status complete_rectangle(sb_reader *reader, sb_fault *fault) {
    sb_points *points = &fault->points;
    if (points->count != 3 || points->at[0].length != 3)
        return sb_reject(reader->error, points->place,
                         "a rectangle is three different corners in order, each [x, y, z]");
    const sb_panel panel = sb_panel_of(fault, 0);
    const double cosine = sb_inner(panel.along, panel.down);
    if (!(fabs(cosine) <= SQUARE_ENOUGH))
        return sb_reject(reader->error, points->place,
                         "the sides meet at %.1f degrees; move a corner to make that 90",
                         180 - acos(fmax(-1, fmin(cosine, 1))) * 180 / M_PI);
    sb_vector *corners = SB_ALLOC(reader->pool, sb_vector, 4);
    SB_NEED(reader, corners);
    memcpy(corners, points->at, 3 * sizeof *corners);
    corners[3] = corners[2];
    for (int i = 0; i < 3; i++) {
        corners[2].at[i] -= cosine * panel.width * panel.along[i];
        corners[3].at[i] = corners[2].at[i] - (corners[1].at[i] - corners[0].at[i]);
    }
    *points = (sb_points){4, corners, points->place};
    return SB_OK;
}

static sb_status check_shape(sb_reader *reader, sb_fault *fault) {
    sb_drop_repeats(&fault->points, false);
    if (fault->is_rectangle)
        return complete_rectangle(reader, fault);
    if (fault->points.count < 2 || fault->points.at[0].length != 2)
        return sb_reject(reader->error, fault->points.place,
                         "a line is at least 2 different points, each [x, y]; for a fault that "
                         "ends along z, give a rectangle");
    return SB_OK;
}

static double normal_stress_on(const sb_panel *panel, const double stress[SB_TENSOR_SIZE]) {
    const double *n = panel->normal;
    double tension = 0;
    for (int i = 0; i < 3; i++)
        tension += stress[i] * n[i] * n[i] + 2 * stress[SB_XY + i] * n[i] * n[(i + 1) % 3];
    return fmax(0, -tension);
}

/* Regions mean nothing without the mesh, so this takes the greatest of any entry. */
static sb_status find_normal_stress(sb_reader *reader, const sb_panel *panel, const double at[3],
                                    double *greatest) {
    *greatest = 0;
    for (int e = 0; e < reader->spec->initial.stress_count; e++) {
        double stress[SB_TENSOR_SIZE];
        for (int k = 0; k < SB_TENSOR_SIZE; k++)
            SB_TRY(sb_field_at(&reader->spec->initial.stresses[e].component[k], at, &stress[k],
                               reader->error));
        *greatest = fmax(*greatest, normal_stress_on(panel, stress));
    }
    return SB_OK;
}

/* Lowers `least` to G Dc / (strength drop) at a position. */
static sb_status lower_zone(sb_reader *reader, const sb_fault *fault, const sb_panel *panel,
                            const double at[3], double *least) {
    const sb_material *host = sb_host_of(reader->spec, fault);
    enum { YOUNG, SHEAR, POISSON, STATIC, DYNAMIC, COHESION, DISTANCE, FIELDS };
    const sb_field *fields[FIELDS] = {&host->young_modulus,           &host->shear_modulus,
                                      &host->poisson_ratio,           &fault->static_friction,
                                      &fault->dynamic_friction,       &fault->cohesion,
                                      &fault->slip_weakening_distance};
    double is[FIELDS], pressure = 0;
    for (int i = 0; i < FIELDS; i++)
        SB_TRY(sb_field_at(fields[i], at, &is[i], reader->error));
    SB_TRY(find_normal_stress(reader, panel, at, &pressure));
    const double shear = host->shear_modulus.given ? is[SHEAR] : is[YOUNG] / (2 + 2 * is[POISSON]);
    const double drop = is[COHESION] + pressure * (tan(is[STATIC]) - tan(is[DYNAMIC]));
    if (drop > 0)
        *least = fmin(*least, shear * is[DISTANCE] / drop);
    return SB_OK;
}

static sb_status choose_length_scale(sb_reader *reader, const sb_fault *fault, double *length) {
    enum { SAMPLES = 8 };
    double zone = INFINITY;
    for (int p = 0; p < sb_panel_count(fault); p++) {
        const sb_panel panel = sb_panel_of(fault, p);
        for (int along = 0; along < SAMPLES; along++)
            for (int down = 0; down < (fault->is_rectangle ? SAMPLES : 1); down++) {
                double at[3];
                for (int i = 0; i < 3; i++)
                    at[i] = panel.origin[i] + ((along + 0.5) * panel.length * panel.along[i] +
                                               (down + 0.5) * panel.width * panel.down[i]) /
                                                  SAMPLES;
                SB_TRY(lower_zone(reader, fault, &panel, at, &zone));
            }
    }
    if (!isfinite(zone))
        return sb_reject(reader->error, fault->place,
                         "initial.stress gives the fault no strength to lose, so no length_scale "
                         "follows from it; check that compression is negative, or add one");
    *length = zone / (sb_fault_is_solid(reader->spec, fault) ? SOLID_FINENESS : PLANE_FINENESS);
    return SB_OK;
}

static sb_status supply(sb_reader *reader, const sb_key_group *group, sb_node *node,
                        sb_fault *fault, const char *key, int digits, double value) {
    if (sb_node_member(node, key))
        return SB_OK;
    char text[32];
    (void)snprintf(text, sizeof text, "%.*g", digits, value);
    const sb_node number = {.text = sb_pool_string(reader->pool, text)};
    SB_NEED(reader, number.text);
    return sb_read_default(reader, group, node, fault, key, &number);
}

static sb_status size_band(sb_reader *reader, const sb_key_group *group, sb_node *node,
                           sb_fault *fault) {
    const sb_mesh_spec *mesh = &reader->spec->mesh;
    double length = fault->length_scale;
    if (length == 0)
        SB_TRY(choose_length_scale(reader, fault, &length));
    SB_TRY(supply(reader, group, node, fault, "length_scale", 2, length));
    SB_TRY(supply(reader, group, node, fault, "cell_size", 12, fault->length_scale / 2));
    SB_TRY(supply(reader, group, node, fault, "cell_length", 12, 2 * fault->length_scale));
    if (fault->cell_size > fault->length_scale)
        return sb_reject(reader->error, sb_node_member(node, "cell_size")->place,
                         "a band cannot form in cells larger than its length_scale, %g m; use half "
                         "of that or less",
                         fault->length_scale);
    const double size = mesh->file ? fault->cell_size : fmin(fault->cell_size, mesh->size);
    /* A whole band is pi l wide. An odd number of cells gives it one in the middle to break. */
    fault->half_width = size * (floor(M_PI / 2 * fault->length_scale / size) + 0.5);
    fault->cell_thickness = ldexp(size, -mesh->subdivide);
    return SB_OK;
}

static bool reaches(const sb_nucleation *patch, const sb_panel *panel) {
    double offset[3];
    for (int i = 0; i < 3; i++)
        offset[i] = patch->at.at[i] - panel->origin[i];
    const double along = sb_inner(offset, panel->along), down = sb_inner(offset, panel->down);
    const double beyond = fmax(0, fmax(-along, along - panel->length));
    const double below = panel->width > 0 ? fmax(0, fmax(-down, down - panel->width)) : 0;
    return hypot(hypot(beyond, below), sb_inner(offset, panel->normal)) < patch->radius;
}

static sb_status check_nucleation(sb_reader *reader, const sb_fault *fault) {
    bool found = fault->nucleation.radius == 0;
    for (int p = 0; !found && p < sb_panel_count(fault); p++) {
        const sb_panel panel = sb_panel_of(fault, p);
        found = reaches(&fault->nucleation, &panel);
    }
    return found ? SB_OK
                 : sb_reject(reader->error, fault->nucleation.at.place,
                             "the patch does not reach the fault; move its centre onto it");
}

static sb_status check_host(sb_reader *reader, const sb_key_group *group, sb_node *node,
                            sb_fault *fault) {
    if (!fault->material)
        return sb_read_default(reader, group, node, fault, "material",
                               &(sb_node){.text = reader->spec->materials[0].name});
    if (sb_host_of(reader->spec, fault))
        return SB_OK;
    char hint[SB_HINT_LENGTH];
    sb_suggest_entry(fault->material, sb_node_member(reader->spec->source->root, "materials"),
                     hint);
    return sb_reject(reader->error, sb_node_member(node, "material")->place,
                     "no material is named \"%.80s\"; %s", fault->material, hint);
}

sb_status sb_finish_fault(sb_reader *reader, const sb_key_group *group, sb_node *node,
                          void *target) {
    sb_fault *fault = target;
    fault->is_rectangle = sb_node_member(node, "rectangle") != NULL;
    SB_TRY(check_shape(reader, fault));
    SB_TRY(check_host(reader, group, node, fault));
    const sb_field *peak = &fault->static_friction, *residual = &fault->dynamic_friction;
    if (!peak->formula && !residual->formula && residual->constant > peak->constant)
        return sb_reject(reader->error, residual->place,
                         "it is above static_friction; lower it, or swap the two");
    SB_TRY(check_nucleation(reader, fault));
    return size_band(reader, group, node, fault);
}
