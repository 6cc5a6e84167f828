/* fields.exo: which readings become frames, and keeping the file whole whatever happens. */
#ifndef SB_OUTPUT_FRAMES_H
#define SB_OUTPUT_FRAMES_H

#include "output/dataset.h"
#include "output/model.h"
#include "output/saved.h"

/* Start it with `model` and `path`, which must outlive it, and the rest zeroed. */
typedef struct {
    const sb_model *model;
    const char *path;
    sb_dataset file;
    int64_t count, bytes;
    int64_t stage, shares_done, step; /* of the last frame */
    double time;
} sb_frames;

/* The file appears with the mesh and the first frame already in it. */
sb_status sb_frames_start(sb_frames *frames, sb_error *error);
/* Writes the present state if a frame is due. */
sb_status sb_frames_record(sb_frames *frames, sb_error *error);
/* Writes it whether due or not, unless the file is closed. */
sb_status sb_frames_write(sb_frames *frames, sb_error *error);
void sb_frames_close(sb_frames *frames);

void sb_frames_keep(sb_frames *frames, sb_saved_list *list);
/* Once what was kept is restored: whether the file still has the frames written by then. */
bool sb_frames_are_intact(const sb_frames *frames);
/* Cuts the file back to those frames and goes on from there. */
sb_status sb_frames_resume(sb_frames *frames, sb_error *error);

#endif
