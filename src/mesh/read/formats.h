/* The readers of the single formats. Each fills a draft from a file's content, which a NUL must
 * follow, and expects the C locale. */
#ifndef SB_MESH_READ_FORMATS_H
#define SB_MESH_READ_FORMATS_H

#include "mesh/read/draft.h"

/* For a file, and again for all those that it includes. */
#define SB_MAX_MESH_BYTES ((size_t)16 << 30)

/* How an included file is fetched: sb_read_file, except in tests. */
typedef sb_status sb_file_loader(const char *path, size_t limit, sb_pool *pool, char **bytes,
                                 size_t *size, sb_error *error);

sb_status sb_read_msh(sb_draft *draft, const char *bytes, size_t size);
sb_status sb_read_exodus(sb_draft *draft, const char *bytes, size_t size);
sb_status sb_read_abaqus(sb_draft *draft, const char *text, sb_file_loader *load);

/* sb_mesh_read, with every file fetched by `load`. */
sb_status sb_mesh_read_with(sb_file_loader *load, const char *path, sb_mesh *mesh,
                            sb_warnings *warnings, sb_error *error);

#endif
