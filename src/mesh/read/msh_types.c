#include "mesh/read/msh_types.h"

#include <stdio.h>

sb_msh_type sb_msh_type_numbered(int64_t number) {
    static const sb_msh_type TYPES[] = {
        [1] = {SB_SHAPE_LINE, 2},   [2] = {SB_SHAPE_TRI, 3},    [3] = {SB_SHAPE_QUAD, 4},
        [4] = {SB_SHAPE_TET, 4},    [5] = {SB_SHAPE_HEX, 8},    [8] = {SB_SHAPE_LINE, 3},
        [9] = {SB_SHAPE_TRI, 6},    [10] = {SB_SHAPE_QUAD, 9},  [11] = {SB_SHAPE_TET, 10},
        [12] = {SB_SHAPE_HEX, 27},  [15] = {SB_SHAPE_POINT, 1}, [16] = {SB_SHAPE_QUAD, 8},
        [17] = {SB_SHAPE_HEX, 20},  [20] = {SB_SHAPE_TRI, 9},   [21] = {SB_SHAPE_TRI, 10},
        [22] = {SB_SHAPE_TRI, 12},  [23] = {SB_SHAPE_TRI, 15},  [26] = {SB_SHAPE_LINE, 4},
        [27] = {SB_SHAPE_LINE, 5},  [29] = {SB_SHAPE_TET, 20},  [30] = {SB_SHAPE_TET, 35},
        [36] = {SB_SHAPE_QUAD, 16}, [37] = {SB_SHAPE_QUAD, 25}, [92] = {SB_SHAPE_HEX, 64},
        [93] = {SB_SHAPE_HEX, 125},
    };
    const bool listed = number >= 0 && number < (int64_t)(sizeof TYPES / sizeof *TYPES);
    return listed ? TYPES[number] : (sb_msh_type){0};
}

sb_status sb_msh_reject_type(const sb_draft *draft, const sb_draft_element *element, int64_t type) {
    char name[48];
    (void)snprintf(name, sizeof name, "Gmsh type %lld%s", (long long)type,
                   type == 6 || type == 13 || type == 18   ? ", a prism"
                   : type == 7 || type == 14 || type == 19 ? ", a pyramid"
                                                           : "");
    return sb_draft_reject_type(draft, element->source, element->label, name);
}
