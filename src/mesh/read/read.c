#include "mesh/read/read.h"

#include "base/c_locale.h"
#include "base/text.h"
#include "mesh/read/formats.h"

#include <string.h>
#include <strings.h>

static const char *after_space(const char *text) {
    return text + strspn(text, " \t\r\n");
}

static bool has_line_starting(const char *text, const char *start) {
    for (const char *line = text; line; line = strchr(line, '\n')) {
        line = after_space(line);
        if (strncasecmp(line, start, strlen(start)) == 0)
            return true;
    }
    return false;
}

static sb_status reject_format(const sb_draft *draft, const char *what) {
    return sb_draft_reject(draft, sb_whole_file(draft),
                           "%s; give a Gmsh MSH, Exodus II or Abaqus input file", what);
}

static sb_status parse_text(sb_draft *draft, const char *text, sb_file_loader *load) {
    const char first = *after_space(text);
    if (first == '\0')
        return reject_format(draft, "the file is empty");
    if (first == '$' || (first != '*' && has_line_starting(text, "$MeshFormat")))
        return sb_read_msh(draft, text, strlen(text));
    if (first == '*' || has_line_starting(text, "*node"))
        return sb_read_abaqus(draft, text, load);
    if (sb_starts_with(text, "version https://git-lfs"))
        return reject_format(draft, "this is a Git LFS pointer, which `git lfs pull` replaces");
    if (has_line_starting(text, "Point(") || has_line_starting(text, "SetFactory("))
        return reject_format(draft, "this is a Gmsh script, which gmsh -2 or -3 must mesh first");
    return reject_format(draft, "the format is not known");
}

/* Most meshes are plain ASCII, and large enough that a needless copy matters. */
static sb_status decode(sb_draft *draft, char **bytes, size_t size) {
    const unsigned char *c = (const unsigned char *)*bytes;
    while (*c && *c < 0x80 && *c != '\r')
        c++;
    if ((const char *)c == *bytes + size)
        return SB_OK;
    char *text;
    const sb_status status =
        sb_decode_text(draft->path, *bytes, size, &draft->pool, &text, draft->error);
    if (status == SB_BAD_INPUT)
        return reject_format(draft, "the file is damaged, or in a binary format that is not known");
    SB_TRY(status);
    sb_pool_release(&draft->pool, *bytes);
    *bytes = text;
    return SB_OK;
}

static sb_status parse(sb_draft *draft, sb_file_loader *load) {
    char *bytes;
    size_t size;
    SB_TRY(load(draft->path, SB_MAX_MESH_BYTES, &draft->pool, &bytes, &size, draft->error));
    if (sb_starts_with(bytes, "CDF") || sb_starts_with(bytes, "\x89HDF"))
        return sb_read_exodus(draft, bytes, size);
    if (sb_starts_with(bytes, "$Me") && memchr(bytes, '\0', size))
        return sb_read_msh(draft, bytes, size);
    if (sb_starts_with(bytes, "\x1F\x8B") || sb_starts_with(bytes, "PK\x03\x04"))
        return reject_format(draft, "the file is compressed, and must be unpacked first");
    SB_TRY(decode(draft, &bytes, size));
    SB_TRY(parse_text(draft, bytes, load));
    sb_pool_release(&draft->pool, bytes);
    return SB_OK;
}

sb_status sb_mesh_read_with(sb_file_loader *load, const char *path, sb_mesh *mesh,
                            sb_warnings *warnings, sb_error *error) {
    *mesh = (sb_mesh){0};
    const locale_t callers = sb_enter_c_locale();
    if (!callers)
        return sb_out_of_memory(error);
    sb_draft draft = {.path = path, .warnings = warnings, .error = error};
    sb_status status = parse(&draft, load);
    if (status == SB_OK)
        status = sb_draft_finish(&draft, mesh);
    if (status != SB_OK)
        sb_mesh_free(mesh);
    sb_pool_free(&draft.pool);
    sb_leave_c_locale(callers);
    return status;
}

sb_status sb_mesh_read(const char *path, sb_mesh *mesh, sb_warnings *warnings, sb_error *error) {
    return sb_mesh_read_with(sb_read_file, path, mesh, warnings, error);
}
