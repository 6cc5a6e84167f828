/* checkpoint.nc: all that a run needs to go on.
 *
 * In every version of the format, the file's last eight bytes are the variable `checksum`, a hash
 * of all the bytes before them. So damage anywhere is found before netCDF reads any of it. */
#ifndef SB_OUTPUT_CHECKPOINT_H
#define SB_OUTPUT_CHECKPOINT_H

#include "output/model.h"
#include "output/saved.h"

/* Replaces the file in one step; a failure leaves the old one. */
sb_status sb_checkpoint_write(const char *path, const sb_model *model, const sb_saved_list *saved,
                              sb_error *error);

/* Restores the simulation and `saved`. A damaged file, or one from another case or mesh, is
 * SB_BAD_INPUT. */
sb_status sb_checkpoint_read(const char *path, sb_model *model, const sb_saved_list *saved,
                             sb_error *error);

#endif
