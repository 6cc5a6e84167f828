/* The length unit of a mesh file, which no format that we read records. */
#ifndef SB_MESH_SCALE_H
#define SB_MESH_SCALE_H

#include "case/case.h"
#include "mesh/mesh.h"

void sb_scale_mesh(sb_mesh *mesh, double factor);

/* Warns when the case's lengths make no sense beside the mesh's. */
void sb_warn_of_other_units(const sb_case *spec, const sb_mesh *mesh, sb_warnings *warnings);

#endif
