#include "mesh/read/read.h"

#include "base/text.h"
#include "mesh/read/formats.h"

#include <locale.h>
#include <string.h>

static const size_t MAX_FILE_BYTES = (size_t)16 << 30;

static sb_status parse(sb_draft *draft, const char *bytes, size_t size) {
    if (bytes[0] == '$' && strlen(bytes) < size && bytes[1])
        return sb_read_msh(draft, bytes, size);
    char *text;
    SB_TRY(sb_decode_text(draft->path, bytes, size, &draft->pool, &text, draft->error));
    return sb_read_msh(draft, text, strlen(text));
}

static sb_status read_mesh(sb_draft *draft, sb_mesh *mesh) {
    char *bytes;
    size_t size;
    SB_TRY(sb_read_file(draft->path, MAX_FILE_BYTES, &draft->pool, &bytes, &size, draft->error));
    SB_TRY(parse(draft, bytes, size));
    return sb_draft_finish(draft, mesh);
}

sb_status sb_mesh_read(const char *path, sb_mesh *mesh, sb_warnings *warnings, sb_error *error) {
    *mesh = (sb_mesh){0};
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain)
        return sb_out_of_memory(error);
    const locale_t callers = uselocale(plain);
    sb_draft draft = {.path = path, .warnings = warnings, .error = error};
    const sb_status status = read_mesh(&draft, mesh);
    sb_pool_free(&draft.pool);
    if (status != SB_OK)
        sb_mesh_free(mesh);
    uselocale(callers);
    freelocale(plain);
    return status;
}
