/* Mesh files: Gmsh MSH, Exodus II and Abaqus input. */
#ifndef SB_MESH_READ_READ_H
#define SB_MESH_READ_READ_H

#include "mesh/mesh.h"

/* Tells the format from the content. On failure there is nothing to free. */
sb_status sb_mesh_read(const char *path, sb_mesh *mesh, sb_warnings *warnings, sb_error *error);

#endif
