/* Gmsh runs as a child process in a private folder, on a script that holds only our own numbers.
 * Its library is not linked: it is under the GPL, and it aborts its caller on bad geometry. */
#include "mesh/generate/gmsh.h"

#include "base/c_locale.h"
#include "mesh/read/read.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <limits.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

enum { LONGEST_NAME = 32 };

typedef struct {
    char folder[PATH_MAX - LONGEST_NAME];
    char script[PATH_MAX], result[PATH_MAX], log[PATH_MAX];
    char home[PATH_MAX]; /* an environment entry that hides the user's own Gmsh options */
} workspace;

static sb_status open_workspace(workspace *work, sb_error *error) {
    const char *parent = getenv("TMPDIR");
    parent = parent && *parent ? parent : "/tmp";
    (void)snprintf(work->folder, sizeof work->folder, "%s/shearband-XXXXXX", parent);
    if (!mkdtemp(work->folder))
        return sb_fail(error, SB_FAILED,
                       "cannot make a folder for Gmsh in %s: %s; set TMPDIR to a writable folder",
                       parent, strerror(errno));
    (void)snprintf(work->script, PATH_MAX, "%s/polygon.geo", work->folder);
    (void)snprintf(work->result, PATH_MAX, "%s/polygon.msh", work->folder);
    (void)snprintf(work->log, PATH_MAX, "%s/gmsh.log", work->folder);
    (void)snprintf(work->home, PATH_MAX, "GMSH_HOME=%s", work->folder);
    return SB_OK;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

static sb_status write_script(const sb_gmsh_job *job, const char *path, sb_error *error) {
    const locale_t callers = sb_enter_c_locale();
    if (!callers)
        return sb_out_of_memory(error);
    FILE *script = fopen(path, "w");
    bool written = false;
    if (script) {
        sb_write_gmsh_script(job, script);
        written = !ferror(script);
        written = fclose(script) == 0 && written;
    }
    const int cause = errno;
    sb_leave_c_locale(callers);
    return written
               ? SB_OK
               : sb_fail(error, SB_FAILED, "cannot write %s: %s; set TMPDIR to a folder with room",
                         path, strerror(cause));
}

static char **environment_with(char *entry, sb_pool *pool) {
    size_t count = 0;
    while (environ && environ[count])
        count++;
    char **entries = SB_ALLOC(pool, char *, count + 2), **next = entries;
    if (!entries)
        return NULL;
    *next++ = entry;
    for (size_t i = 0; i < count; i++)
        if (strncmp(environ[i], entry, strcspn(entry, "=") + 1) != 0)
            *next++ = environ[i];
    return entries;
}

/* Returns 0 or an errno value. */
static int spawn_and_wait(workspace *work, int *outcome) {
    char *arguments[] = {"gmsh", work->script, "-2", "-format",    "msh22",
                         "-v",   "2",          "-o", work->result, NULL};
    sb_pool pool = {0};
    char **environment = environment_with(work->home, &pool);
    posix_spawn_file_actions_t actions;
    int failure = environment ? posix_spawn_file_actions_init(&actions) : ENOMEM;
    pid_t child = 0;
    if (failure == 0) {
        posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
        posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, work->log, O_WRONLY | O_CREAT,
                                         0600);
        posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
        failure = posix_spawnp(&child, arguments[0], &actions, NULL, arguments, environment);
        posix_spawn_file_actions_destroy(&actions);
    }
    sb_pool_free(&pool);
    while (failure == 0 && waitpid(child, outcome, 0) < 0)
        failure = errno == EINTR ? 0 : errno;
    return failure;
}

static sb_status reject_outline(const sb_gmsh_job *job, const char *reason, sb_error *error) {
    return sb_reject(error, job->sizes.polygon->place,
                     "Gmsh could not mesh the polygon (%s); use smaller cells where it is narrow, "
                     "or try triangles",
                     reason);
}

static sb_status reject_with_log(const sb_gmsh_job *job, const char *path, sb_error *error) {
    char line[200], reason[sizeof line] = "it stopped without a message";
    FILE *log = fopen(path, "r");
    while (log && fgets(line, sizeof line, log)) {
        line[strcspn(line, "\r\n")] = '\0';
        if (*line)
            memcpy(reason, line, sizeof line);
        if (strstr(line, "Error"))
            break;
    }
    if (log)
        (void)fclose(log);
    return reject_outline(job, reason, error);
}

static sb_status execute(const sb_gmsh_job *job, workspace *work, sb_error *error) {
    int outcome = 0;
    const int failure = spawn_and_wait(work, &outcome);
    if (failure == ENOENT)
        return sb_fail(
            error, SB_FAILED,
            "a polygon is meshed by Gmsh, and there is no gmsh on the PATH; install it "
            "(on Debian or Ubuntu: sudo apt install gmsh), or use mesh.box or mesh.file");
    if (failure != 0)
        return sb_fail(error, SB_FAILED, "cannot run gmsh: %s", strerror(failure));
    if (WIFSIGNALED(outcome) && WTERMSIG(outcome) != SIGSEGV && WTERMSIG(outcome) != SIGABRT)
        return sb_fail(error, SB_FAILED, "gmsh was stopped: %s", strsignal(WTERMSIG(outcome)));
    return outcome == 0 ? SB_OK : reject_with_log(job, work->log, error);
}

/* Gmsh can report success and leave a face empty, or triangles among the quads. */
static sb_status check_cells(const sb_gmsh_job *job, const sb_mesh *mesh, sb_error *error) {
    if (mesh->block_count != 1 || mesh->blocks[0].type != job->type)
        return reject_outline(job, "it left cells of the wrong type", error);
    if (fabs(sb_mesh_measure(mesh) / sb_polygon_area(job->sizes.polygon) - 1) > 1e-7)
        return reject_outline(job, "its cells do not fill it", error);
    return SB_OK;
}

static sb_status read_result(const sb_gmsh_job *job, const char *path, sb_mesh *mesh,
                             sb_error *error) {
    sb_warnings about_our_own_file = {0};
    const sb_status status = sb_mesh_read(path, mesh, &about_our_own_file, error);
    if (status != SB_OK)
        return status == SB_BAD_INPUT
                   ? reject_outline(job, "its cells are missing or folded", error)
                   : status;
    mesh->group_count = 0;
    mesh->cell_labels = NULL;
    if (check_cells(job, mesh, error) != SB_OK) {
        sb_mesh_free(mesh);
        return SB_BAD_INPUT;
    }
    for (size_t i = 0; i < 2 * (size_t)mesh->node_count; i++)
        mesh->coordinates[i] += job->sizes.sizing->domain.extent.lower.at[i % 2];
    return SB_OK;
}

sb_status sb_run_gmsh(const sb_gmsh_job *job, sb_mesh *mesh, sb_error *error) {
    workspace work;
    SB_TRY(open_workspace(&work, error));
    sb_status status = write_script(job, work.script, error);
    if (status == SB_OK)
        status = execute(job, &work, error);
    if (status == SB_OK)
        status = read_result(job, work.result, mesh, error);
    (void)nftw(work.folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
    return status;
}
