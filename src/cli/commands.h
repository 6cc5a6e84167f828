/* Each command prints its result, and leaves a failure's message for main to print. */
#ifndef SB_CLI_COMMANDS_H
#define SB_CLI_COMMANDS_H

#include "cli/arguments.h"

sb_status sb_run_command(const sb_arguments *arguments, sb_error *error);
sb_status sb_check_command(const sb_arguments *arguments, sb_error *error);
sb_status sb_mesh_command(const sb_arguments *arguments, sb_error *error);

#endif
