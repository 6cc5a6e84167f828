/* Gmsh's MSH format: versions 2.2, 4.0 and 4.1, as text or in binary. */
#include "mesh/read/formats.h"
#include "mesh/read/msh_scanner.h"
#include "mesh/read/msh_types.h"

#include <stdio.h>
#include <stdlib.h>

enum { MSH_2 = 20, MSH_4_0 = 40, MSH_4_1 = 41 };

/* A stretch of `entity_groups`. */
typedef struct {
    sb_index first, count;
} entity;

typedef struct {
    sb_msh_scanner in;
    sb_draft *draft;
    int version;
    sb_label_table nodes;
    sb_label_table physical_groups[4], entity_tags[4]; /* by dimension */
    SB_LIST(entity) entities;
    SB_LIST(sb_index) entity_groups;
} reader;

static int64_t read_count(reader *r, int values_each, const char *items) {
    return sb_msh_bounded(&r->in, sb_msh_size(&r->in), values_each, items);
}

static void skip_ints(reader *r, int64_t count) {
    for (int64_t i = 0; i < count && r->in.status == SB_OK; i++)
        (void)sb_msh_int(&r->in);
}

static void skip_reals(reader *r, int count) {
    for (int i = 0; i < count; i++)
        (void)sb_msh_real(&r->in);
}

static int read_dimension(reader *r) {
    const int64_t dimension = sb_msh_int(&r->in);
    if (dimension >= 0 && dimension <= 3)
        return (int)dimension;
    r->in.status =
        sb_draft_reject(r->draft, sb_msh_here(&r->in),
                        "%lld is not a dimension; export the mesh again", (long long)dimension);
    return 0;
}

/* The number of a node or an element. */
static int64_t read_label(reader *r) {
    return r->version == MSH_4_1 ? sb_msh_size(&r->in) : sb_msh_int(&r->in);
}

static sb_status read_format(reader *r) {
    sb_msh_scanner *in = &r->in;
    const double version = sb_msh_real(in);
    const bool binary = sb_msh_int(in) != 0;
    const int64_t width = sb_msh_int(in);
    SB_TRY(in->status);
    if (!(version >= 2 && version < 3) && version != 4 && version != 4.1)
        return sb_draft_reject(r->draft, sb_msh_here(in),
                               "MSH version %g is not supported; save as version 4.1 or 2.2",
                               version);
    r->version = version < 3 ? MSH_2 : version == 4 ? MSH_4_0 : MSH_4_1;
    r->draft->repeats_expected = r->version == MSH_2;
    sb_msh_end_record(in);
    if (!binary)
        return in->status;

    in->binary = in->binary_file = true;
    in->swapped = false;
    in->size_width = width == 4 ? 4 : 8;
    const int64_t one = sb_msh_int(in);
    SB_TRY(in->status);
    in->swapped = one == 1 << 24;
    if ((one != 1 && !in->swapped) || (width != 8 && (width != 4 || r->version != MSH_4_1)))
        return sb_draft_reject(r->draft, sb_msh_here(in),
                               "the binary header is damaged; export the mesh again, as ASCII");
    return SB_OK;
}

/* A physical group without a name is called after its kind and number, as in curve_7. */
static sb_status physical_group(reader *r, int dimension, int64_t tag, sb_index *group) {
    static const char *const KINDS[] = {"point", "curve", "surface", "volume"};
    tag = llabs(tag); /* a sign only reverses the entity */
    *group = sb_label_find(&r->physical_groups[dimension], tag);
    if (*group != SB_ABSENT)
        return SB_OK;
    char name[32];
    (void)snprintf(name, sizeof name, "%s_%lld", KINDS[dimension], (long long)tag);
    SB_TRY(sb_draft_group_named(r->draft, name, group));
    return sb_label_set(&r->physical_groups[dimension], tag, *group, &r->draft->pool,
                        r->draft->error);
}

static sb_status read_physical_name(reader *r) {
    const int dimension = read_dimension(r);
    const int64_t tag = sb_msh_int(&r->in);
    sb_msh_text name = sb_msh_rest_of_line(&r->in);
    sb_msh_end_record(&r->in);
    SB_TRY(r->in.status);
    if (name.length >= 2 && name.at[0] == '"' && name.at[name.length - 1] == '"')
        name = (sb_msh_text){name.at + 1, name.length - 2};
    sb_index group;
    SB_TRY(sb_draft_group_from_bytes(r->draft, name.at, (size_t)name.length, &group));
    if (group == SB_ABSENT)
        return SB_OK;
    return sb_label_set(&r->physical_groups[dimension], tag, group, &r->draft->pool,
                        r->draft->error);
}

static sb_status read_physical_names(reader *r) {
    if (r->draft->elements.count > 0 || r->entities.count > 0)
        return sb_draft_reject(r->draft, sb_msh_here(&r->in),
                               "$PhysicalNames comes too late; move it to just after $MeshFormat");
    r->in.binary = false;
    for (int64_t left = read_count(r, 2, "names"); left > 0; left--)
        SB_TRY(read_physical_name(r));
    return r->in.status;
}

static sb_status read_entity(reader *r, int dimension, bool partitioned) {
    sb_draft *draft = r->draft;
    const int64_t tag = sb_msh_int(&r->in);
    bool between_partitions = false; /* such a cut inherits groups that are not its own */
    if (partitioned) {
        between_partitions = read_dimension(r) != dimension;
        skip_ints(r, 1);
        skip_ints(r, read_count(r, 1, "partitions"));
    }
    skip_reals(r, dimension == 0 && r->version == MSH_4_1 ? 3 : 6);
    entity added = {.first = r->entity_groups.count};
    for (int64_t left = read_count(r, 1, "physical groups"); left > 0; left--) {
        const int64_t physical = sb_msh_int(&r->in);
        SB_TRY(r->in.status);
        if (between_partitions)
            continue;
        sb_index group;
        SB_TRY(physical_group(r, dimension, physical, &group));
        SB_TRY(SB_APPEND(&draft->pool, r->entity_groups, group, draft->error));
        added.count++;
    }
    if (dimension > 0)
        skip_ints(r, read_count(r, 1, "bounding entities"));
    SB_TRY(r->in.status);
    SB_TRY(sb_label_set(&r->entity_tags[dimension], tag, r->entities.count, &draft->pool,
                        draft->error));
    return SB_APPEND(&draft->pool, r->entities, added, draft->error);
}

static sb_status read_entities(reader *r, bool partitioned) {
    if (r->draft->elements.count > 0)
        return sb_draft_reject(r->draft, sb_msh_here(&r->in),
                               "the entities come too late; move them to before $Nodes");
    if (partitioned) {
        (void)sb_msh_size(&r->in);
        skip_ints(r, 2 * read_count(r, 2, "ghost entities"));
    }
    int64_t counts[4];
    for (int dimension = 0; dimension < 4; dimension++)
        counts[dimension] = read_count(r, 5, "entities");
    for (int dimension = 0; dimension < 4; dimension++)
        for (int64_t i = 0; i < counts[dimension]; i++)
            SB_TRY(read_entity(r, dimension, partitioned));
    return r->in.status;
}

typedef struct {
    int64_t blocks, items;
} section_size;

/* The head of $Nodes or $Elements. */
static sb_status read_section_size(reader *r, bool of_nodes, section_size *size) {
    sb_msh_scanner *in = &r->in;
    in->binary = in->binary_file && r->version != MSH_2;
    size->blocks = r->version == MSH_2 ? 0 : read_count(r, 4, "blocks");
    size->items = of_nodes ? read_count(r, 4, "nodes") : read_count(r, 2, "elements");
    for (int i = 0; i < 2 && r->version == MSH_4_1; i++)
        (void)sb_msh_size(in); /* the lowest and highest label */
    sb_msh_end_record(in);
    in->binary = in->binary_file;
    SB_TRY(in->status);
    return sb_mesh_check_size(of_nodes ? 0 : (double)size->items,
                              of_nodes ? (double)size->items : r->draft->nodes.count, 2,
                              (sb_place){.file = r->draft->path}, r->draft->error);
}

/* The head of a block of nodes or elements in version 4. */
typedef struct {
    int dimension;
    int64_t entity, kind, count;
} block_head;

static sb_status read_block_head(reader *r, section_size *left, block_head *head) {
    if (r->version == MSH_4_1)
        head->dimension = read_dimension(r);
    head->entity = sb_msh_int(&r->in);
    if (r->version != MSH_4_1)
        head->dimension = read_dimension(r);
    head->kind = sb_msh_int(&r->in);
    head->count = read_count(r, 2, "items in a block");
    SB_TRY(r->in.status);
    left->items -= head->count;
    if (left->items < 0)
        return sb_draft_reject(r->draft, sb_msh_here(&r->in),
                               "the blocks hold more than the section's first line says; correct "
                               "the count, or export the mesh again");
    sb_msh_end_record(&r->in);
    return r->in.status;
}

/* Version 2 follows a parametric node's position with its entity, which gives the count. */
enum { PARAMETERS_BY_ENTITY = -1 };

static sb_status read_node(reader *r, int64_t label, int parameters) {
    double x[3];
    for (int i = 0; i < 3; i++)
        x[i] = sb_msh_real(&r->in);
    if (parameters == PARAMETERS_BY_ENTITY) {
        parameters = read_dimension(r) % 3;
        skip_ints(r, 1);
    }
    skip_reals(r, parameters);
    const sb_source source = sb_msh_here(&r->in);
    sb_msh_end_record(&r->in);
    SB_TRY(r->in.status);
    return sb_draft_add_node(r->draft, source, label, x, &r->nodes);
}

static sb_status read_node_block(reader *r, const block_head *head) {
    /* Version 4.1 has all the labels first, so a second scanner trails behind to read them. */
    sb_msh_scanner labels = r->in;
    for (int64_t i = 0; i < head->count && r->version == MSH_4_1; i++)
        (void)sb_msh_size(&r->in);
    SB_TRY(r->in.status);
    for (int64_t i = 0; i < head->count; i++)
        SB_TRY(read_node(r, r->version == MSH_4_1 ? sb_msh_size(&labels) : read_label(r),
                         head->kind ? head->dimension : 0));
    return SB_OK;
}

static sb_status read_nodes(reader *r, bool parametric) {
    section_size left;
    SB_TRY(read_section_size(r, true, &left));
    for (; r->version == MSH_2 && left.items > 0; left.items--)
        SB_TRY(read_node(r, read_label(r), parametric ? PARAMETERS_BY_ENTITY : 0));
    for (; left.blocks > 0; left.blocks--) {
        block_head head = {0};
        SB_TRY(read_block_head(r, &left, &head));
        SB_TRY(read_node_block(r, &head));
    }
    return SB_OK;
}

static sb_draft_element start_element(reader *r) {
    const int64_t label = read_label(r);
    return (sb_draft_element){.source = sb_msh_here(&r->in), .label = label};
}

static sb_status finish_element(reader *r, sb_draft_element *element, int64_t type_number) {
    SB_TRY(r->in.status);
    const sb_msh_type type = sb_msh_type_numbered(type_number);
    if (type.node_count == 0)
        return sb_msh_reject_type(r->draft, element, type_number);
    const int corners = sb_draft_corner_count(type.shape);
    element->shape = type.shape;
    element->higher_order = type.node_count > corners;
    for (int a = 0; a < type.node_count; a++) {
        const int64_t label = read_label(r);
        SB_TRY(r->in.status);
        if (a < corners)
            SB_TRY(sb_draft_find_node(r->draft, element, &r->nodes, label, &element->corners[a]));
    }
    if (!r->in.binary && r->in.line != element->source.position)
        return sb_draft_reject(r->draft, element->source,
                               "element %lld needs %d nodes on its line; export the mesh again",
                               (long long)element->label, type.node_count);
    sb_msh_end_record(&r->in);
    SB_TRY(r->in.status);
    return sb_draft_add_element(r->draft, element);
}

static sb_status add_last_element(reader *r, sb_index group) {
    return sb_draft_add_member(r->draft, group, SB_MEMBER_ELEMENT, r->draft->elements.count - 1);
}

/* Of an element's tags in version 2, the first is its physical group or 0. */
static sb_status finish_tagged_element(reader *r, sb_draft_element *element, int64_t type,
                                       int64_t tag_count) {
    const int64_t physical = tag_count > 0 ? sb_msh_int(&r->in) : 0;
    skip_ints(r, tag_count - 1);
    SB_TRY(finish_element(r, element, type));
    if (physical == 0)
        return SB_OK;
    sb_index group;
    SB_TRY(physical_group(r, sb_draft_dimension(element->shape), physical, &group));
    return add_last_element(r, group);
}

/* In text each element has its own type and count of tags. In binary a run shares them. */
static sb_status read_tagged_elements(reader *r, int64_t count) {
    sb_msh_scanner *in = &r->in;
    int64_t type = 0, tag_count = 0, run = 0;
    for (; count > 0; count--, run--) {
        while (in->binary && run <= 0) {
            type = sb_msh_int(in);
            run = sb_msh_int(in);
            tag_count = sb_msh_int(in);
            SB_TRY(in->status);
        }
        sb_draft_element element = start_element(r);
        if (!in->binary) {
            type = sb_msh_int(in);
            tag_count = sb_msh_int(in);
        }
        SB_TRY(finish_tagged_element(r, &element, type, tag_count));
    }
    return SB_OK;
}

static sb_status read_element_block(reader *r, const block_head *head) {
    const sb_index found = sb_label_find(&r->entity_tags[head->dimension], head->entity);
    const entity owner = found == SB_ABSENT ? (entity){0} : r->entities.at[found];
    for (int64_t i = 0; i < head->count; i++) {
        sb_draft_element element = start_element(r);
        SB_TRY(finish_element(r, &element, head->kind));
        for (sb_index g = 0; g < owner.count; g++)
            SB_TRY(add_last_element(r, r->entity_groups.at[owner.first + g]));
    }
    return SB_OK;
}

static sb_status read_elements(reader *r) {
    section_size left;
    SB_TRY(read_section_size(r, false, &left));
    if (r->version == MSH_2)
        return read_tagged_elements(r, left.items);
    for (; left.blocks > 0; left.blocks--) {
        block_head head = {0};
        SB_TRY(read_block_head(r, &left, &head));
        SB_TRY(read_element_block(r, &head));
    }
    return SB_OK;
}

static sb_status read_section(reader *r, sb_msh_text name) {
    sb_msh_scanner *in = &r->in;
    in->binary = false;
    sb_msh_end_record(in);
    SB_TRY(in->status);
    const bool format = sb_msh_is(name, "$MeshFormat");
    const bool partitioned = sb_msh_is(name, "$PartitionedEntities");
    const bool parametric = sb_msh_is(name, "$ParametricNodes");
    if (r->version == 0 && !format && !sb_msh_is(name, "$Comments"))
        return sb_draft_reject(r->draft, sb_whole_file(r->draft),
                               "the file does not start with $MeshFormat; save it from Gmsh as "
                               "MSH version 4.1 or 2.2");
    in->binary = in->binary_file && !format;
    if (format) {
        SB_TRY(read_format(r));
    } else if (sb_msh_is(name, "$PhysicalNames")) {
        SB_TRY(read_physical_names(r));
    } else if (r->version != MSH_2 && (partitioned || sb_msh_is(name, "$Entities"))) {
        SB_TRY(read_entities(r, partitioned));
    } else if (parametric || sb_msh_is(name, "$Nodes")) {
        SB_TRY(read_nodes(r, parametric));
    } else if (sb_msh_is(name, "$Elements")) {
        SB_TRY(read_elements(r));
    } else {
        sb_msh_skip_section(in, name);
        return in->status;
    }
    sb_msh_end_section(in, name);
    return in->status;
}

sb_status sb_read_msh(sb_draft *draft, const char *bytes, size_t size) {
    reader r = {
        .in = {.draft = draft, .start = bytes, .at = bytes, .end = bytes + size, .line = 1},
        .draft = draft,
    };
    draft->no_cells_remedy =
        "mesh the model before saving (gmsh -2 or -3), and put its surfaces or volumes in a "
        "Physical Surface or Physical Volume: once there is a physical group, Gmsh saves only "
        "what is in one";
    for (;;) {
        const sb_msh_text word = sb_msh_word(&r.in);
        if (word.length > 0 && word.at[0] == '$')
            SB_TRY(read_section(&r, word));
        else if (word.length == 0 && r.in.at == r.in.end)
            return SB_OK;
        else if (word.length == 0)
            r.in.at++; /* like Gmsh, pass over whatever lies between sections */
    }
}
