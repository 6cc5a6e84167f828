#include "output/stations.h"

#include "mesh/geometry.h"

#include <string.h>

enum { MIDDLE, ABOVE, BELOW };
enum { MOST_ON_A_LINE = 300, MOST_ON_A_SURFACE = 2500, MOST_STATIONS = 100000 };
/* The front has arrived when the slip is this share of the slip-weakening distance. */
static const double RUPTURE_SHARE = 0.1;

/* In 3D a line reaches through the mesh. */
static sb_panel panel_in(const sb_mesh *mesh, const sb_fault *fault, int index) {
    sb_panel panel = sb_panel_of(fault, index);
    if (mesh->dimension == 3 && !fault->is_rectangle) {
        const sb_bounds extent = sb_mesh_extent(mesh);
        panel.origin[2] = extent.lower.at[2];
        panel.width = extent.upper.at[2] - extent.lower.at[2];
    }
    return panel;
}

/* The default is 1, 2 or 5 times a power of ten, which puts stations at round distances. */
static double spacing_of(const sb_mesh *mesh, const sb_fault *fault) {
    if (fault->station_spacing > 0)
        return fault->station_spacing;
    double length = 0;
    for (int p = 0; p < sb_panel_count(fault); p++)
        length += sb_panel_of(fault, p).length;
    const double least = mesh->dimension == 2
                             ? length / MOST_ON_A_LINE
                             : sqrt(length * panel_in(mesh, fault, 0).width / MOST_ON_A_SURFACE);
    const double decade = pow(10, floor(log10(least))), ratio = least / decade - 1e-3;
    return decade * (ratio <= 1 ? 1 : ratio <= 2 ? 2 : ratio <= 5 ? 5 : 10);
}

static sb_station_grid grid_of(const sb_mesh *mesh, const sb_fault *fault, int index) {
    sb_station_grid grid = {.panel = panel_in(mesh, fault, index),
                            .reach = fault->half_width + fault->cell_thickness / 2};
    const double sides[2] = {grid.panel.length, grid.panel.width};
    for (int i = 0; i < 2; i++) {
        const double gaps = fmin(fmax(1, round(sides[i] / spacing_of(mesh, fault))), MOST_STATIONS);
        grid.counts[i] = sides[i] > 0 ? (int)gaps + 1 : 1;
        grid.spacing[i] = sides[i] / gaps;
    }
    return grid;
}

/* A station on the rim must read the band, not the rock beside it. */
static double off_rim(double distance, double side) {
    return fmin(fmax(distance, 1e-6 * side), (1 - 1e-6) * side);
}

static void add_station(sb_stations *stations, sb_station station, double start) {
    const sb_station_grid *grid = station.grid;
    const double along = station.index[0] * grid->spacing[0];
    station.along = start + along;
    station.down = station.index[1] * grid->spacing[1];
    station.area = 1;
    for (int i = 0; i < 2 && grid->counts[i] > 1; i++)
        station.area *= grid->spacing[i] / (station.index[i] % (grid->counts[i] - 1) == 0 ? 2 : 1);
    sb_site *sites = stations->sites[stations->count];
    const sb_panel *panel = &grid->panel;
    for (int i = 0; i < 3; i++) {
        station.position[i] =
            panel->origin[i] + along * panel->along[i] + station.down * panel->down[i];
        const double middle = panel->origin[i] + off_rim(along, panel->length) * panel->along[i] +
                              off_rim(station.down, panel->width) * panel->down[i];
        sites[MIDDLE].position[i] = middle;
        sites[ABOVE].position[i] = middle + grid->reach * panel->normal[i];
        sites[BELOW].position[i] = middle - grid->reach * panel->normal[i];
    }
    stations->at[stations->count++] = station;
}

static bool add_fault(sb_stations *stations, int f, sb_pool *pool) {
    const sb_fault *fault = &stations->model->spec->faults[f];
    sb_station_grid *grids = SB_ALLOC(pool, sb_station_grid, sb_panel_count(fault));
    double start = 0;
    for (int p = 0; grids && p < sb_panel_count(fault); p++) {
        grids[p] = grid_of(&stations->model->mesh, fault, p);
        for (int row = 0; row < grids[p].counts[1]; row++)
            for (int k = 0; k < grids[p].counts[0]; k++)
                add_station(stations,
                            (sb_station){.grid = grids + p, .fault = f, .index = {k, row}}, start);
        start += grids[p].panel.length;
    }
    return grids != NULL;
}

static sb_status count_stations(const sb_model *model, double *count, sb_error *error) {
    for (int f = 0; f < model->spec->fault_count; f++) {
        const sb_fault *fault = &model->spec->faults[f];
        for (int p = 0; p < sb_panel_count(fault); p++) {
            const sb_station_grid grid = grid_of(&model->mesh, fault, p);
            *count += (double)grid.counts[0] * grid.counts[1];
        }
        if (*count > MOST_STATIONS)
            return sb_reject(error, fault->place,
                             "the faults may have %d stations together; raise station_spacing",
                             MOST_STATIONS);
    }
    return SB_OK;
}

sb_status sb_check_stations(const sb_model *model, sb_error *error) {
    double count = 0;
    return count_stations(model, &count, error);
}

static sb_status prepare_station(sb_stations *stations, int s, sb_error *error) {
    sb_station *station = &stations->at[s];
    const sb_site *sites = stations->sites[s];
    if (sites[MIDDLE].cell < 0 || sites[ABOVE].cell < 0 || sites[BELOW].cell < 0)
        station->area = 0;
    for (int k = 0; k < SB_STATION_VALUES; k++)
        stations->values[s][k] = station->area == 0 || k == SB_RUPTURE_TIME ? NAN : 0;
    if (station->area == 0)
        return SB_OK;
    double centre[3];
    sb_cell_centre(&stations->model->mesh, sites[MIDDLE].cell, centre);
    SB_TRY(sb_field_at(&stations->model->spec->faults[station->fault].slip_weakening_distance,
                       centre, &station->rupture_slip, error));
    station->rupture_slip *= RUPTURE_SHARE;
    return SB_OK;
}

sb_status sb_place_stations(const sb_model *model, sb_pool *pool, sb_stations *stations,
                            sb_error *error) {
    double count = 0;
    SB_TRY(count_stations(model, &count, error));
    *stations = (sb_stations){
        .model = model,
        .at = SB_ALLOC(pool, sb_station, count),
        .values = sb_pool_alloc(pool, (size_t)count, sizeof *stations->values),
        .moments = SB_ALLOC(pool, double, model->spec->fault_count),
        .sites = sb_pool_alloc(pool, (size_t)count, sizeof *stations->sites),
        .middles = SB_ALLOC(pool, sb_probe_reading, count),
    };
    bool made = stations->at && stations->values && stations->moments && stations->sites &&
                stations->middles;
    for (int f = 0; made && f < model->spec->fault_count; f++)
        made = add_fault(stations, f, pool);
    if (!made || !sb_locate_sites(&model->mesh, 3 * (size_t)count, (sb_site *)stations->sites))
        return sb_out_of_memory(error);
    for (int s = 0; s < stations->count; s++)
        SB_TRY(prepare_station(stations, s, error));
    return SB_OK;
}

typedef double station_quantity(const sb_stations *stations, int station);

/* Central where both neighbours have a value, one-sided where one has, and NaN where neither. */
static double slope_of(const sb_stations *stations, int s, int direction,
                       station_quantity *quantity) {
    const sb_station *station = &stations->at[s];
    const sb_station_grid *grid = station->grid;
    const int stride = direction == 0 ? 1 : grid->counts[0], index = station->index[direction];
    if (grid->counts[direction] == 1)
        return 0;
    const int back = index > 0 && isfinite(quantity(stations, s - stride));
    const int ahead =
        index + 1 < grid->counts[direction] && isfinite(quantity(stations, s + stride));
    if (back + ahead == 0)
        return NAN;
    return (quantity(stations, s + ahead * stride) - quantity(stations, s - back * stride)) /
           ((back + ahead) * grid->spacing[direction]);
}

static double deflection(const sb_stations *stations, int s) {
    return stations->at[s].area == 0
               ? NAN
               : sb_inner(stations->middles[s].displacement, stations->at[s].grid->panel.normal);
}

static double rupture_time(const sb_stations *stations, int s) {
    return stations->values[s][SB_RUPTURE_TIME];
}

double sb_rupture_speed(const sb_stations *stations, int station) {
    const double slowness = hypot(slope_of(stations, station, 0, rupture_time),
                                  slope_of(stations, station, 1, rupture_time));
    return slowness > 0 && isfinite(rupture_time(stations, station)) ? 1 / slowness : NAN;
}

static double traction_of(const double stress[SB_TENSOR_SIZE], const double n[3],
                          const double direction[3]) {
    double sum = 0;
    for (int i = 0; i < 3; i++) {
        const int j = (i + 1) % 3;
        sum += stress[i] * n[i] * direction[i] +
               stress[SB_XY + i] * (n[i] * direction[j] + n[j] * direction[i]);
    }
    return sum;
}

static sb_probe_reading sample(const sb_stations *stations, int s, int where) {
    const sb_site *site = &stations->sites[s][where];
    return sb_simulation_sample(stations->model->simulation, site->cell, site->weights);
}

/* Along the panel and down it. */
static void find_slip(const sb_stations *stations, int s, double slip[2]) {
    const sb_station_grid *grid = stations->at[s].grid;
    const sb_probe_reading *middle = &stations->middles[s];
    slip[0] = slip[1] = 0;
    if (middle->damage == 0 && middle->slip_strain == 0)
        return;
    const sb_probe_reading above = sample(stations, s, ABOVE), below = sample(stations, s, BELOW);
    const sb_xyz jump = sb_minus(sb_xyz_of(above.displacement), sb_xyz_of(below.displacement));
    for (int i = 0; i < 2; i++) {
        const double *direction = i == 0 ? grid->panel.along : grid->panel.down;
        const double change = traction_of(middle->stress, grid->panel.normal, direction) -
                              traction_of(middle->initial_stress, grid->panel.normal, direction);
        const double tilt = slope_of(stations, s, i, deflection);
        slip[i] = sb_dot(jump, sb_xyz_of(direction)) +
                  2 * grid->reach * ((isnan(tilt) ? 0 : tilt) - change / middle->shear_modulus);
    }
}

static void read_station(sb_stations *stations, int s, double interval) {
    const sb_station *station = &stations->at[s];
    const sb_panel *panel = &station->grid->panel;
    const double *stress = stations->middles[s].stress, degree = M_PI / 180;
    double *is = stations->values[s], slip[2];
    find_slip(stations, s, slip);
    const double before = is[SB_SLIP], rake = is[SB_RAKE] * degree;
    if (interval > 0)
        is[SB_SLIP_RATE] =
            hypot(slip[0] - before * cos(rake), slip[1] - before * sin(rake)) / interval;
    is[SB_PEAK_SLIP_RATE] = fmax(is[SB_PEAK_SLIP_RATE], is[SB_SLIP_RATE]);
    is[SB_SLIP] = hypot(slip[0], slip[1]);
    is[SB_RAKE] = atan2(slip[1] + 0.0, slip[0]) / degree;
    is[SB_SHEAR_TRACTION] = hypot(traction_of(stress, panel->normal, panel->along),
                                  traction_of(stress, panel->normal, panel->down));
    is[SB_NORMAL_TRACTION] = traction_of(stress, panel->normal, panel->normal);
    if (isnan(is[SB_RUPTURE_TIME]) && is[SB_SLIP] >= station->rupture_slip)
        is[SB_RUPTURE_TIME] =
            stations->time + interval * (station->rupture_slip - before) / (is[SB_SLIP] - before);
    stations->moments[station->fault] +=
        stations->middles[s].shear_modulus * is[SB_SLIP] * station->area;
}

void sb_read_stations(sb_stations *stations) {
    const double now = sb_simulation_reading(stations->model->simulation)->time;
    memset(stations->moments, 0, (size_t)stations->model->spec->fault_count * sizeof(double));
    for (int s = 0; s < stations->count; s++)
        if (stations->at[s].area > 0)
            stations->middles[s] = sample(stations, s, MIDDLE);
    for (int s = 0; s < stations->count; s++)
        if (stations->at[s].area > 0)
            read_station(stations, s, now - stations->time);
    stations->time = now;
}
