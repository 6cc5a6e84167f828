/* Abaqus input files: parts and instances. A part's cards are read once for each instance. */
#include "mesh/read/abaqus_model.h"

#include <math.h>

/* The cards between an opening card and its end. */
typedef struct {
    const sb_card *head;
    sb_index card_count;
    double node_lines, element_lines;
} block;

typedef struct {
    sb_abaqus_model model;
    sb_deck outside; /* the cards in no part or instance */
    SB_LIST(block) parts, instances;
    sb_name_table part_names;
} reader;

static sb_status read_block(const sb_draft *draft, const sb_card *head, const sb_card *end,
                            block *found) {
    const bool part = head->keyword == SB_CARD_PART;
    SB_TRY(sb_require_parameter(draft, head, SB_PARAMETER_NAME));
    *found = (block){.head = head};
    const sb_card *card = head + 1;
    for (; card < end && card->keyword <= SB_CARD_SURFACE; card++) {
        found->card_count++;
        found->node_lines += card->keyword == SB_CARD_NODE ? (double)card->line_count : 0;
        found->element_lines += card->keyword == SB_CARD_ELEMENT ? (double)card->line_count : 0;
    }
    if (card == end || card->keyword != (part ? SB_CARD_END_PART : SB_CARD_END_INSTANCE))
        return sb_draft_reject(draft, head->source,
                               "\"%s\" has no *End %s; add it, or copy the file again if it was "
                               "cut short",
                               head->parameters[SB_PARAMETER_NAME], part ? "Part" : "Instance");
    return SB_OK;
}

static sb_status add_new_name(sb_draft *draft, sb_name_table *names, const sb_card *card) {
    const char *name = card->parameters[SB_PARAMETER_NAME];
    if (sb_name_find(names, name) != SB_ABSENT)
        return sb_draft_reject(draft, card->source, "\"%s\" is defined twice; rename one", name);
    sb_index index;
    return sb_name_add(names, name, &draft->pool, &index, draft->error);
}

static sb_status sort_cards(reader *r, const sb_deck *deck) {
    sb_draft *draft = r->model.draft;
    for (sb_index i = 0; i < deck->count; i++) {
        const sb_card *card = &deck->at[i];
        if (card->keyword <= SB_CARD_SURFACE)
            SB_TRY(SB_APPEND(&draft->pool, r->outside, *card, draft->error));
        if (card->keyword != SB_CARD_PART && card->keyword != SB_CARD_INSTANCE)
            continue;
        block found;
        SB_TRY(read_block(draft, card, deck->at + deck->count, &found));
        i += found.card_count + 1;
        if (card->keyword == SB_CARD_PART) {
            SB_TRY(add_new_name(draft, &r->part_names, card));
            SB_TRY(SB_APPEND(&draft->pool, r->parts, found, draft->error));
        } else {
            SB_TRY(SB_APPEND(&draft->pool, r->instances, found, draft->error));
        }
    }
    return SB_OK;
}

static sb_status part_of(const reader *r, const block *instance, const block **part) {
    SB_TRY(sb_require_parameter(r->model.draft, instance->head, SB_PARAMETER_PART));
    const char *name = instance->head->parameters[SB_PARAMETER_PART];
    const sb_index index = sb_name_find(&r->part_names, name);
    if (index == SB_ABSENT)
        return sb_draft_reject(r->model.draft, instance->head->source,
                               "there is no part \"%s\"; define it, or correct the name", name);
    *part = &r->parts.at[index];
    return SB_OK;
}

/* Instances multiply a part, so the file's size does not bound the mesh's. */
static sb_status check_size(const reader *r) {
    double nodes = 0, elements = 0;
    for (sb_index i = 0; i < r->instances.count; i++) {
        const block *part;
        SB_TRY(part_of(r, &r->instances.at[i], &part));
        nodes += part->node_lines;
        elements += part->element_lines;
    }
    const sb_draft *draft = r->model.draft;
    return sb_mesh_check_size(elements, nodes, 2, (sb_place){.file = draft->path}, draft->error);
}

/* Turns the scope, after its shift, about the axis from `line[0..2]` to `line[3..5]` by `line[6]`
 * degrees (Rodrigues's formula). False when the axis has no direction. */
static bool rotate(sb_scope *scope, const double line[7]) {
    double axis[3], arm[3];
    for (int i = 0; i < 3; i++) {
        axis[i] = line[3 + i] - line[i];
        arm[i] = scope->shift[i] - line[i];
    }
    const double length = hypot(hypot(axis[0], axis[1]), axis[2]), angle = line[6] * M_PI / 180;
    if (!(length > 0))
        return angle == 0;
    for (int i = 0; i < 3; i++)
        axis[i] /= length;
    const double cross[3][3] = {
        {0, -axis[2], axis[1]}, {axis[2], 0, -axis[0]}, {-axis[1], axis[0], 0}};
    for (int i = 0; i < 3; i++) {
        scope->shift[i] = line[i];
        for (int j = 0; j < 3; j++) {
            scope->rotation[i][j] = (i == j) * cos(angle) + cross[i][j] * sin(angle) +
                                    axis[i] * axis[j] * (1 - cos(angle));
            scope->shift[i] += scope->rotation[i][j] * arm[j];
        }
    }
    return true;
}

static sb_status read_placement(const sb_draft *draft, sb_lines lines, sb_scope *scope) {
    int count = 0;
    bool valid = true;
    if (sb_next_line(&lines))
        SB_TRY(sb_next_reals(draft, &lines, scope->shift, 3, &count));
    if (count <= 3 && sb_next_line(&lines)) {
        double turn[7] = {0};
        int turn_count;
        SB_TRY(sb_next_reals(draft, &lines, turn, 7, &turn_count));
        valid = turn_count == 7 && rotate(scope, turn) && !sb_next_line(&lines);
    }
    if (count > 3 || !valid)
        return sb_draft_reject(draft, lines.source,
                               "cannot place the instance; give a line with its translation, then "
                               "one with two distinct points on an axis and an angle");
    return SB_OK;
}

static sb_status add_scope(sb_abaqus_model *model) {
    const sb_scope in_place = {.rotation = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    return SB_APPEND(&model->draft->pool, model->scopes, in_place, model->draft->error);
}

/* Nodes, then elements, then sets, whatever their order in the file. */
static sb_status read_cards(sb_abaqus_model *model, sb_index scope, const sb_card *cards,
                            sb_index count) {
    for (sb_index i = 0; i < count; i++)
        if (cards[i].keyword == SB_CARD_NODE)
            SB_TRY(sb_read_abaqus_nodes(model, scope, &cards[i]));
    for (sb_index i = 0; i < count; i++)
        if (cards[i].keyword == SB_CARD_ELEMENT)
            SB_TRY(sb_read_abaqus_elements(model, scope, &cards[i]));
    for (sb_index i = 0; i < count; i++)
        if (cards[i].keyword > SB_CARD_ELEMENT)
            SB_TRY(sb_read_abaqus_set(model, scope, &cards[i]));
    return sb_draft_spend(model->draft, count);
}

/* `instance` may be a part, which then stands where it was drawn. */
static sb_status read_instance(reader *r, const block *instance) {
    sb_abaqus_model *model = &r->model;
    const sb_index scope = model->scopes.count;
    SB_TRY(add_new_name(model->draft, &model->scope_names, instance->head));
    SB_TRY(add_scope(model));
    if (instance->head->keyword == SB_CARD_INSTANCE) {
        const block *part;
        SB_TRY(part_of(r, instance, &part));
        SB_TRY(read_placement(model->draft, instance->head->data, &model->scopes.at[scope]));
        SB_TRY(read_cards(model, scope, part->head + 1, part->card_count));
    }
    return read_cards(model, scope, instance->head + 1, instance->card_count);
}

sb_status sb_read_abaqus(sb_draft *draft, const char *text, sb_file_loader *load) {
    reader r = {.model = {.draft = draft, .scope_names = {.ignore_case = true}},
                .part_names = {.ignore_case = true}};
    draft->group_names.ignore_case = true;
    draft->no_cells_remedy = "mesh the parts before writing the input file, so that it has *Node "
                             "and *Element cards for the body";
    sb_deck deck = {0};
    SB_TRY(sb_split_cards(draft, text, load, &deck));
    SB_TRY(sort_cards(&r, &deck));
    SB_TRY(check_size(&r));

    sb_index model_scope;
    SB_TRY(sb_name_add(&r.model.scope_names, "", &draft->pool, &model_scope, draft->error));
    SB_TRY(add_scope(&r.model));
    const block *bodies = r.instances.count ? r.instances.at : r.parts.at;
    const sb_index body_count = r.instances.count ? r.instances.count : r.parts.count;
    for (sb_index i = 0; i < body_count; i++)
        SB_TRY(read_instance(&r, &bodies[i]));
    if (body_count > 1)
        sb_warn(draft->warnings,
                "%s: the %d instances share no nodes, and ties and contact are not read; merge "
                "them in Abaqus if they are one body",
                draft->path, body_count);
    SB_TRY(read_cards(&r.model, model_scope, r.outside.at, r.outside.count));
    return sb_publish_abaqus_sets(&r.model);
}
