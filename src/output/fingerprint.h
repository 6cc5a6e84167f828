/* Whether a run is the one that wrote a results folder. */
#ifndef SB_OUTPUT_FINGERPRINT_H
#define SB_OUTPUT_FINGERPRINT_H

#include "case/case.h"
#include "mesh/mesh.h"

/* Rejects a case that differs from the text kept in `source`, and shows where. Both go through this
 * release's reader, so a key added since then makes no difference. Nor do the checkpoint interval
 * and the place of the mesh file. */
sb_status sb_check_same_case(const sb_case *spec, const char *kept_text, const char *source,
                             sb_error *error);

uint64_t sb_mesh_fingerprint(const sb_mesh *mesh);

#endif
