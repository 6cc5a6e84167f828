/* The mesh that a case asks for. */
#ifndef SB_MESH_BUILD_H
#define SB_MESH_BUILD_H

#include "case/case.h"
#include "mesh/mesh.h"

/* Generates or reads it, then scales and subdivides. On failure there is nothing to free. */
sb_status sb_mesh_build(const sb_case *spec, sb_mesh *mesh, sb_warnings *warnings, sb_error *error);

#endif
