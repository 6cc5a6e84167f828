/* Text to a tree, through libconfig. */
#include "base/text.h"
#include "case/reader.h"
#include "case/words.h"

#include <libconfig.h>
#include <locale.h>
#include <stdlib.h>

static sb_node *convert(sb_pool *pool, sb_node *parent, const config_setting_t *setting,
                        sb_place place) {
    if (place.line > 0)
        place.line = (int)config_setting_source_line(setting);
    const char *name = config_setting_name(setting);
    if (config_setting_type(setting) == CONFIG_TYPE_STRING) {
        const char *text = config_setting_get_string(setting);
        return sb_node_add(pool, parent, SB_NODE_TEXT, name, text ? text : "", place);
    }
    const sb_node_type type = config_setting_is_group(setting) ? SB_NODE_GROUP : SB_NODE_LIST;
    sb_node *node = sb_node_add(pool, parent, type, name, NULL, place);
    place.line += !parent && place.key == NULL; /* the root has no line, but its members do */
    for (int i = 0; node && i < config_setting_length(setting); i++)
        if (!convert(pool, node, config_setting_get_elem(setting, (unsigned)i), place))
            return NULL;
    return node;
}

/* Normalised text leaves libconfig two complaints: a repeated key, and true or false as a key. */
static sb_status explain(const config_t *config, const char *text, sb_place place,
                         sb_error *error) {
    if (place.line > 0)
        place.line = config_error_line(config);
    for (int line = 1; line < place.line && strchr(text, '\n'); line++)
        text = strchr(text, '\n') + 1;
    text += strspn(text, " \t");
    const size_t length = strcspn(text, "\n");
    const bool repeated = sb_starts_with(config_error_text(config), "duplicate");
    return sb_reject(error, place, "%s: %.*s",
                     repeated ? "a key is set twice in one group; remove one"
                              : config_error_text(config),
                     length < 200 ? (int)length : 200, text);
}

static sb_status read_normal(sb_reader *reader, const char *normal, const char *typed,
                             sb_place start, sb_node **tree) {
    config_t config;
    config_init(&config);
    const locale_t ours = uselocale((locale_t)0);
    const bool parsed = config_read_string(&config, normal);
    uselocale(ours); /* libconfig leaves the thread in the global locale */
    sb_status status = SB_OK;
    if (parsed) {
        *tree = convert(reader->pool, NULL, config_root_setting(&config), start);
        status = *tree ? SB_OK : sb_out_of_memory(reader->error);
    } else {
        status = explain(&config, typed, start, reader->error);
    }
    config_destroy(&config);
    return status;
}

sb_status sb_parse_tree(sb_reader *reader, const char *text, sb_syntax syntax, sb_place start,
                        sb_node **tree) {
    char *normal = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&normal, &size);
    SB_NEED(reader, out);
    sb_status status =
        sb_normalise(text, syntax, start, out, &reader->spec->source->value_count, reader->error);
    const bool lost = ferror(out);
    if (fclose(out) != 0 || lost)
        status = sb_out_of_memory(reader->error);
    if (status == SB_OK)
        status = read_normal(reader, normal, text, start, tree);
    free(normal);
    if (status == SB_OK && syntax == SB_ONE_VALUE)
        *tree = (*tree)->first;
    return status;
}
