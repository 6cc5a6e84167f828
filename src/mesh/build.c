#include "mesh/build.h"

#include "mesh/generate/generate.h"

sb_status sb_mesh_build(const sb_case *spec, sb_mesh *mesh, sb_warnings *warnings,
                        sb_error *error) {
    (void)warnings;
    *mesh = (sb_mesh){0};
    if (spec->mesh.source != SB_MESH_BOX || spec->mesh.subdivide > 0)
        return sb_reject(error, spec->mesh.place, "only undivided boxes can be meshed");
    sb_pool scratch = {0};
    const sb_status status = sb_generate_box(spec, &scratch, mesh, error);
    sb_pool_free(&scratch);
    if (status != SB_OK)
        sb_mesh_free(mesh);
    return status;
}
