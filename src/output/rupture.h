/* What a rupture came to: faults.csv, and the faults and the energy budget in the summary. */
#ifndef SB_OUTPUT_RUPTURE_H
#define SB_OUTPUT_RUPTURE_H

#include "output/json.h"
#include "output/stations.h"

/* Follows the readings up to the start of the first dynamic stage, and keeps their energies. */
void sb_note_budget_start(const sb_model *model, sb_energies *start);

/* These two add nothing to a case with no dynamic stage, or with no fault. */
void sb_add_energy_budget(json_t *summary, const sb_model *model, const sb_energies *start);
void sb_add_faults(json_t *summary, const sb_stations *stations);

sb_status sb_write_fault_table(const sb_stations *stations, const char *path, sb_error *error);

#endif
