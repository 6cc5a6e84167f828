/* Slip and traction at a grid of points on each fault.
 *
 * A sharp fault has no thickness. So slip is the jump in displacement across the band, less what
 * the band's elastic shear and its rotation put into that jump. */
#ifndef SB_OUTPUT_STATIONS_H
#define SB_OUTPUT_STATIONS_H

#include "mesh/locate.h"
#include "output/model.h"

/* What is known of a station. Those up to SB_SERIES_COUNT are recorded against time. */
enum {
    SB_SLIP,
    SB_SLIP_RATE,
    SB_SHEAR_TRACTION,
    SB_NORMAL_TRACTION,
    SB_RAKE,
    SB_SERIES_COUNT,
    SB_PEAK_SLIP_RATE = SB_SERIES_COUNT,
    SB_RUPTURE_TIME,
    SB_STATION_VALUES
};

/* The stations of one panel: `counts[0]` along it, in each of `counts[1]` rows down it. */
typedef struct {
    sb_panel panel;
    int counts[2];
    double spacing[2];
    double reach; /* from the middle of the band to the points on either side of it */
} sb_station_grid;

typedef struct {
    const sb_station_grid *grid;
    int fault, index[2];
    double position[3], along, down;
    double area; /* 0 outside the mesh, where every value is NaN */
    double rupture_slip;
} sb_station;

typedef struct {
    const sb_model *model;
    int count;
    sb_station *at;
    double (*values)[SB_STATION_VALUES];
    double *moments; /* of each fault */
    double time;     /* of the values */
    sb_site (*sites)[3];
    sb_probe_reading *middles;
} sb_stations;

/* Refuses more stations than can be recorded. */
sb_status sb_check_stations(const sb_model *model, sb_error *error);
sb_status sb_place_stations(const sb_model *model, sb_pool *pool, sb_stations *stations,
                            sb_error *error);
/* Brings the values up to the present reading. Rates are means since the last call. */
void sb_read_stations(sb_stations *stations);
/* Of the front over the fault, from the rupture times around a station; NaN where there is none. */
double sb_rupture_speed(const sb_stations *stations, int station);

#endif
