/* The readers of the single formats. Each fills a draft from a file's content, which a NUL must
 * follow, and expects the C locale. */
#ifndef SB_MESH_READ_FORMATS_H
#define SB_MESH_READ_FORMATS_H

#include "mesh/read/draft.h"

sb_status sb_read_msh(sb_draft *draft, const char *bytes, size_t size);

#endif
