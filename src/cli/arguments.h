/* The command line, parsed. */
#ifndef SB_CLI_ARGUMENTS_H
#define SB_CLI_ARGUMENTS_H

#include "base/error.h"

typedef enum { SB_RUN, SB_CHECK, SB_MESH, SB_KEYS, SB_HELP, SB_SHOW_VERSION } sb_command;

typedef struct {
    sb_command command;
    const char *file;
    int override_count;
    const char **overrides; /* the caller gives room for one an argument */
    sb_run_options run;
    bool quiet, json, markdown;
} sb_arguments;

extern const char SB_USAGE[];

sb_status sb_parse_arguments(int count, char **words, sb_arguments *arguments, sb_error *error);

#endif
