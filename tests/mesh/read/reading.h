/* Reads a mesh for a test, and states what is expected of it. */
#ifndef TESTS_MESH_READ_READING_H
#define TESTS_MESH_READ_READING_H

#include "mesh/read/read.h"

#include <stdio.h>

#define SEEDS "tests/fuzz/seeds/"

typedef struct {
    sb_status status;
    sb_mesh mesh;
    sb_warnings warnings;
    sb_error error;
} reading;

/* Each result lasts until the next read. */
const reading *read_path(const char *path);
/* As a file named "mesh". */
const reading *read_bytes(const char *bytes, size_t size);
const reading *read_text(const char *text);
/* Reads a file with the first `from` in it replaced. */
const reading *read_edited(const char *path, const char *from, const char *to);
/* A file's content, which lasts until the next call. */
char *content_of(const char *path, size_t *size);

double measure_of(const sb_mesh *mesh);
/* Also checks that every cell is positive. */
void expect_mesh(const reading *result, int dimension, int nodes, int cells, double measure);
void expect_refusal(const reading *result, const char *part_of_message);
void expect_warning(const reading *result, const char *part_of_message);
const sb_group *group_named(const reading *result, const char *name);
void expect_group(const reading *result, const char *name, int cells, int faces, int nodes);
/* The mean position of the group's nodes. */
void expect_centre(const reading *result, const char *name, double x, double y, double z);

#endif
