#include "solver/faults.h"

#include <math.h>

/* The cell with a state that is not finite, or else the one whose nodes have most kinetic energy.
 */
static sb_index wildest_cell(const sb_body *body) {
    sb_index wildest = 0;
    double most = -1;
    for (int p = 0; p < body->layout.patch_count; p++)
        for (int k = 0; k < body->patches[p].cell_count; k++) {
            const sb_cell_view view = sb_view_cell(body, p, k);
            double energy = 0;
            for (int j = 0; j < view.shape->corners * body->dim; j++) {
                const size_t dof = (size_t)view.slots[j / body->dim] * body->dim + j % body->dim;
                energy += body->mobility[dof] * body->momentum[dof] * body->momentum[dof];
                if (!isfinite(body->now.force[dof]))
                    return view.cell;
            }
            if (energy > most) {
                most = energy;
                wildest = view.cell;
            }
        }
    return wildest;
}

/* An elastic body that can rest does so within about a hundred damping times. */
static bool cannot_rest(const sb_course *course) {
    const double hopeless = 500;
    return (course->phase == SB_PROBING || course->phase == SB_BALANCING) &&
           course->relaxation.decay > hopeless;
}

sb_status sb_check_health(const sb_simulation *simulation, sb_error *error) {
    const sb_course *course = &simulation->course;
    if (cannot_rest(course))
        return sb_fail(error, SB_FAILED,
                       "stage \"%s\" found no elastic equilibrium by step %lld, so the body or a "
                       "part of it is free to move under its load; hold more displacements",
                       sb_present_stage(simulation)->name, (long long)course->step);
    const sb_energies *energy = &course->energy;
    const bool finite = isfinite(energy->kinetic + energy->strain + energy->internal_work);
    /* A stable motion draws on the loads' work and the stored energy, and cannot far exceed them.
     */
    const double available = fabs(energy->external_work) + course->initial_energy;
    if (finite && (!course->on_path || energy->kinetic <= 100 * available || available == 0))
        return SB_OK;
    const sb_mesh *mesh = simulation->body.mesh;
    const sb_index cell = wildest_cell(&simulation->body);
    double centre[3];
    sb_cell_centre(mesh, cell, centre);
    return sb_fail(
        error, SB_FAILED,
        "%s at step %lld of stage \"%s\", in cell %lld at %s; check the size and units "
        "of the loads and moduli, and the cells' shape there%s",
        finite ? "the motion became unstable" : "a value became NaN or infinite",
        (long long)course->step, sb_present_stage(simulation)->name, sb_cell_label(mesh, cell),
        sb_position_text(mesh, centre).text,
        sb_present_stage(simulation)->type == SB_DYNAMIC ? ", or raise the stage's viscosity" : "");
}

typedef struct {
    const sb_layout *layout;
    sb_index count, worst_cell;
    double worst;
} overstress;

static void count_overstress(void *context, int p, int index, const double *inspected) {
    overstress *found = context;
    const sb_extent *extent = &found->layout->patches[p];
    const double distance = inspected[SB_INSPECT_DISTANCE];
    if (index >= extent->cell_count || distance > -0.01)
        return;
    found->count++;
    if (distance < found->worst) {
        found->worst = distance;
        found->worst_cell = found->layout->cell_of[extent->first_cell + index];
    }
}

/* A dynamic stage is started that way on purpose, and strength reduction expects it. */
void sb_warn_of_overstress(const sb_simulation *simulation, int next_stage, const char *stress) {
    if (next_stage == simulation->spec->stage_count ||
        simulation->spec->stages[next_stage].type == SB_DYNAMIC ||
        simulation->spec->stages[next_stage].type == SB_STRENGTH_REDUCTION)
        return;
    const sb_mesh *mesh = simulation->body.mesh;
    overstress found = {.layout = &simulation->body.layout};
    sb_visit_cells(&simulation->body, false, count_overstress, &found);
    if (found.count == 0)
        return;
    double centre[3];
    sb_cell_centre(mesh, found.worst_cell, centre);
    sb_warn(simulation->warnings,
            "%s is beyond the strength in %d of %d cells, most of all at %s, so they fail before "
            "any further load; check the strength, and that compression is negative",
            stress, found.count, mesh->cell_count, sb_position_text(mesh, centre).text);
}

void sb_warn_of_length(sb_simulation *simulation, double threshold_ratio) {
    const double m = sb_m_of(threshold_ratio);
    if (!(m < SB_LEAST_M) || simulation->course.warned_of_length)
        return;
    simulation->course.warned_of_length = true;
    sb_warn(simulation->warnings,
            "the length scale is too large for the pressure in a band (m = %.2g, and it should be "
            "at least 3), so the result depends on it; use at most %.0f%% of this length_scale",
            m, floor(100 * m / SB_LEAST_M));
}

/* Coarse cells far from any band are as they should be, so only those inside one count. */
static void warn_of_coarse_band(const sb_simulation *simulation) {
    const sb_body *body = &simulation->body;
    double in_band = 0, too_coarse = 0, least_ratio = INFINITY;
    sb_index coarsest = 0;
    for (int p = 0; p < body->layout.patch_count; p++)
        for (int k = 0; body->patches[p].most_damage > 0 && k < body->patches[p].cell_count; k++) {
            const sb_cell_view view = sb_view_cell(body, p, k);
            if (body->now.damage[view.slots[0]] < 0.5)
                continue;
            const double ratio = sqrt(sb_cell_constant(&view, SB_LENGTH_SQUARED)) /
                                 sb_band_cell_of(body, p, &view).across;
            in_band += view.geometry.rows[SB_ROW_MEASURE];
            too_coarse +=
                ratio < SB_LEAST_LENGTH_OVER_SIZE ? view.geometry.rows[SB_ROW_MEASURE] : 0;
            if (ratio < least_ratio) {
                least_ratio = ratio;
                coarsest = view.cell;
            }
        }
    if (too_coarse <= 0.1 * in_band)
        return;
    double centre[3];
    sb_cell_centre(body->mesh, coarsest, centre);
    sb_warn(simulation->warnings,
            "%.0f%% of the band runs through a mesh too coarse for it (l/h = %.2g at %s), which "
            "overstates the fracture energy and the residual strength; refine there to half the "
            "length_scale or less",
            100 * too_coarse / in_band, least_ratio, sb_position_text(body->mesh, centre).text);
}

double sb_energy_error(const sb_course *course) {
    return course->largest_energy > 0 ? course->largest_energy_gap / course->largest_energy : 0;
}

void sb_review_run(const sb_simulation *simulation) {
    const sb_course *course = &simulation->course;
    warn_of_coarse_band(simulation);
    /* Of a body that fell at once or was never strained, these ratios say nothing. */
    if ((course->outcome == SB_COLLAPSED && course->progress == 0) ||
        fabs(course->energy.internal_work) < 1e-6 * course->largest_energy)
        return;
    if (course->kinetic_ratio > 0.01)
        sb_warn(simulation->warnings,
                "the loading was not quasi-static: the kinetic energy reached %.1f%% of the stored "
                "energy; run again with a smaller tolerance",
                100 * course->kinetic_ratio);
    if (sb_energy_error(course) > 0.02)
        sb_warn(simulation->warnings,
                "the energy balance is out by %.1f%%; use a smaller tolerance in a quasi-static "
                "stage, and a finer mesh or a smoother load in a dynamic one",
                100 * sb_energy_error(course));
}
