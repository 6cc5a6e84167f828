#include "mesh/generate/sizing.h"

sb_status sb_sizing_of(const sb_case *spec, sb_domain domain, sb_pool *pool, sb_sizing *sizing,
                       sb_error *error) {
    const sb_mesh_spec *wanted = &spec->mesh;
    *sizing = (sb_sizing){.domain = domain, .size = wanted->size, .place = wanted->place};
    sizing->zones = SB_ALLOC(pool, sb_fine_zone, wanted->refinement_count);
    if (!sizing->zones)
        return sb_out_of_memory(error);
    for (int i = 0; i < wanted->refinement_count; i++) {
        const sb_region_name name = wanted->refinements[i].region;
        sb_fine_zone zone = {.size = wanted->refinements[i].size};
        const sb_group *group;
        SB_TRY(sb_find_region(spec, &domain, name, &zone.shape, &group, error));
        if (!sb_shape_is_outside(&zone.shape) &&
            !sb_extents_meet(zone.shape.extent, domain.extent, zone.size))
            return sb_reject(error, name.place,
                             "region \"%s\" lies outside the mesh, so it refines nothing; check "
                             "its coordinates and their units",
                             name.name);
        if (zone.size <= wanted->size)
            sizing->zones[sizing->zone_count++] = zone;
    }
    return SB_OK;
}
