/* summary.json: how a run ended, and its headline figures. */
#ifndef SB_OUTPUT_SUMMARY_H
#define SB_OUTPUT_SUMMARY_H

#include "output/json.h"
#include "output/model.h"
#include "output/peaks.h"

/* Summed over the sittings of a resumed run. */
typedef struct {
    double wall, setup, solver;
} sb_seconds;

/* `status` is how the run ended, and `message` why, if it failed. */
json_t *sb_summary_create(const sb_model *model, const sb_peaks *peaks, sb_seconds seconds,
                          sb_status status, const char *message);
sb_status sb_summary_write(const json_t *summary, const char *path, sb_error *error);

/* The summary of a run that completed or collapsed; otherwise NULL. */
json_t *sb_summary_read_finished(const char *path);

#endif
