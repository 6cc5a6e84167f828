/* The state as fields on the mesh, and at the probes. */
#include "mesh/locate.h"
#include "solver/engine.h"
#include "solver/water.h"

#include <string.h>

void sb_visit_cells(const sb_body *body, bool in_parallel, sb_cell_visitor *visit, void *context) {
    enum { AT_ONCE = 8 * SB_BATCH };
#pragma omp parallel for schedule(static) num_threads(body->threads) if (in_parallel)
    for (int p = 0; p < body->layout.patch_count; p++) {
        const sb_patch *patch = &body->patches[p];
        for (int first = 0; first < patch->padded_cell_count; first += AT_ONCE) {
            const int left = patch->padded_cell_count - first,
                      count = left < AT_ONCE ? left : AT_ONCE;
            double inspected[AT_ONCE][SB_INSPECT_SIZE];
            body->kernel->inspect(patch, first, count, inspected);
            for (int k = 0; k < count; k++)
                visit(context, p, first + k, inspected[k]);
        }
    }
}

/* In a dynamic stage, over the last step. In any other, the displacement for each unit of the
 * stage's progress, or for each step where the load stands still. */
static double free_velocity(const sb_simulation *simulation, size_t dof) {
    const sb_body *body = &simulation->body;
    const sb_course *course = &simulation->course;
    const double velocity = body->mobility[dof] * body->momentum[dof];
    if (course->phase == SB_GLIDING)
        return body->trend[dof];
    return course->phase == SB_FOLLOWING ? body->trend[dof] + velocity / course->stretch.pace
                                         : velocity;
}

/* How fast a condition's displacement is being applied, in the units of free_velocity. */
static double support_rate(const sb_simulation *simulation, const sb_condition *condition) {
    const sb_course *course = &simulation->course;
    const sb_stage *stage = sb_present_stage(simulation);
    const bool dynamic = stage->type == SB_DYNAMIC;
    if (course->stretch.releasing ||
        !(dynamic || course->phase == SB_GLIDING || course->phase == SB_FOLLOWING))
        return 0;
    const double now = course->stretch.position, moment = 1e-7;
    return (sb_factors_at(condition, now).moved - sb_factors_at(condition, now - moment).moved) /
           (moment * (dynamic ? stage->duration : 1));
}

static double velocity_at(const sb_simulation *simulation, int p, sb_index local_dof) {
    const sb_body *body = &simulation->body;
    const sb_boundaries *boundaries = &simulation->boundaries;
    const size_t dof = (size_t)body->layout.patches[p].first_node * body->dim + local_dof;
    if (body->mobility[dof] > 0)
        return free_velocity(simulation, dof);
    double velocity = 0;
    SB_EACH_TERM (term, boundaries->supports, p) {
        if (term->dof == local_dof && term->value != 0)
            velocity +=
                term->value * support_rate(simulation, &boundaries->conditions[term->source]);
    }
    SB_EACH_TERM (term, boundaries->ties, p) {
        if (term->dof == local_dof)
            velocity += term->value * free_velocity(simulation, body->nodal_dofs + term->source);
    }
    return velocity;
}

static double node_value(const sb_simulation *simulation, sb_node_field field, int component, int p,
                         int node) {
    const sb_body *body = &simulation->body;
    if (field == SB_DAMAGE)
        return body->patches[p].damage[node];
    if (component >= body->dim)
        return 0;
    const sb_index dof = node * body->dim + component;
    if (field == SB_DISPLACEMENT)
        return body->patches[p].displacement[dof];
    const sb_index pin = simulation->boundaries.pins[component];
    return velocity_at(simulation, p, dof) -
           (pin < 0 ? 0
                    : free_velocity(simulation,
                                    (size_t)body->layout.home[pin] * body->dim + component));
}

void sb_simulation_node_field(const sb_simulation *simulation, sb_node_field field, int component,
                              double *values) {
    const sb_layout *layout = &simulation->body.layout;
#pragma omp parallel for schedule(static) num_threads(simulation->body.threads)
    for (int p = 0; p < layout->patch_count; p++)
        for (int local = 0; local < layout->patches[p].owned_count; local++) {
            const sb_index node = layout->node_of[layout->patches[p].first_node + local];
            if (node >= 0)
                values[node] = node_value(simulation, field, component, p, local);
        }
}

typedef struct {
    const sb_layout *layout;
    int column;
    double *values;
} column_request;

static void copy_column(void *context, int p, int index, const double *inspected) {
    const column_request *request = context;
    const sb_extent *extent = &request->layout->patches[p];
    if (index < extent->cell_count)
        request->values[request->layout->cell_of[extent->first_cell + index]] =
            inspected[request->column];
}

static double pore_pressure(const sb_simulation *simulation, sb_index cell) {
    const sb_course *course = &simulation->course;
    const double progress = sb_loading_at(simulation, course->stretch.position).progress;
    double pressure[2] = {0};
    sb_error checked_at_set_up;
    for (int end = 0; end < 2; end++)
        (void)sb_pore_pressure_in_cell(&simulation->body,
                                       sb_water_after(simulation->spec, course->stage - 1 + end),
                                       cell, &pressure[end], &checked_at_set_up);
    return pressure[0] + progress * (pressure[1] - pressure[0]);
}

void sb_simulation_cell_field(const sb_simulation *simulation, sb_cell_field field, int component,
                              double *values) {
    const sb_body *body = &simulation->body;
    const sb_layout *layout = &body->layout;
    if (field == SB_STRESS || field == SB_DISTANCE_TO_FAILURE || field == SB_SLIP_STRAIN) {
        column_request request = {layout, component, values};
        if (field != SB_STRESS)
            request.column = field == SB_SLIP_STRAIN ? SB_INSPECT_SLIP : SB_INSPECT_DISTANCE;
        sb_visit_cells(body, true, copy_column, &request);
        return;
    }
    for (int p = 0; p < layout->patch_count; p++)
        for (int k = 0; k < layout->patches[p].cell_count; k++) {
            const sb_index cell = layout->cell_of[layout->patches[p].first_cell + k];
            const double *state = body->patches[p].state + sb_cell_offset(k, body->state_rows);
            values[cell] = field == SB_HISTORY    ? state[SB_ROW_HISTORY * SB_BATCH]
                           : field == SB_MATERIAL ? layout->patches[p].material
                                                  : pore_pressure(simulation, cell);
        }
}

sb_status sb_place_probes(sb_simulation *simulation, sb_error *error) {
    sb_body *body = &simulation->body;
    const int count = simulation->spec->output.probe_count;
    simulation->probe_sites = SB_ALLOC(&body->pool, sb_probe_site, count);
    simulation->probe_readings = SB_ALLOC(&body->pool, sb_probe_reading, count);
    if (!simulation->probe_sites || !simulation->probe_readings)
        return sb_out_of_memory(error);
    for (int k = 0; k < count; k++) {
        const sb_probe *probe = &simulation->spec->output.probes[k];
        SB_TRY(sb_check_length(body->mesh, probe->at.length, probe->at.place, error));
        sb_index cell;
        if (!sb_locate(body->mesh, probe->at.at, &cell, simulation->probe_sites[k].weights))
            return sb_reject(error, probe->at.place,
                             "%s is outside the mesh; move the probe inside or onto the surface",
                             sb_position_text(body->mesh, probe->at.at).text);
        simulation->probe_sites[k].address = sb_find_cell(&body->layout, cell);
        simulation->probe_readings[k].name = probe->name;
    }
    return SB_OK;
}

static sb_probe_reading sample(const sb_simulation *simulation, sb_cell_address address,
                               const double *weights) {
    const sb_body *body = &simulation->body;
    const int p = address.patch, index = address.index;
    const sb_cell_view view = sb_view_cell(body, p, index);
    sb_probe_reading reading = {.shear_modulus = sb_cell_constant(&view, SB_SHEAR_MODULUS)};
    int turn = 0;
    while (body->layout.node_of[view.slots[turn]] != sb_cell_nodes(body->mesh, view.cell)[0])
        turn++;
    for (int a = 0; a < view.shape->corners; a++) {
        const int node =
            view.slots[(a + turn) % view.shape->corners] - body->layout.patches[p].first_node;
        reading.damage += weights[a] * node_value(simulation, SB_DAMAGE, 0, p, node);
        for (int i = 0; i < body->dim; i++) {
            reading.displacement[i] +=
                weights[a] * node_value(simulation, SB_DISPLACEMENT, i, p, node);
            reading.velocity[i] += weights[a] * node_value(simulation, SB_VELOCITY, i, p, node);
        }
    }
    double inspected[SB_BATCH][SB_INSPECT_SIZE];
    body->kernel->inspect(&body->patches[p], index - index % SB_BATCH, SB_BATCH, inspected);
    memcpy(reading.stress, inspected[index % SB_BATCH], sizeof reading.stress);
    reading.slip_strain = inspected[index % SB_BATCH][SB_INSPECT_SLIP];
    const int rows = sb_stress_rows(view.shape);
    const float *initial = body->patches[p].initial_stress + sb_cell_offset(index, rows);
    for (int k = 0; k < rows; k++)
        reading.initial_stress[k] = initial[k * SB_BATCH];
    return reading;
}

sb_probe_reading sb_simulation_sample(const sb_simulation *simulation, sb_index cell,
                                      const double weights[SB_MAX_CORNERS]) {
    return sample(simulation, sb_find_cell(&simulation->body.layout, cell), weights);
}

void sb_read_probes(sb_simulation *simulation) {
    for (int k = 0; k < simulation->spec->output.probe_count; k++) {
        const sb_probe_site *site = &simulation->probe_sites[k];
        simulation->probe_readings[k] = sample(simulation, site->address, site->weights);
        simulation->probe_readings[k].name = simulation->spec->output.probes[k].name;
    }
}
