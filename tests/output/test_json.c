#include "output/json.h"

#include "support/random.h"

#include <criterion/criterion.h>
#include <math.h>
#include <stdlib.h>

static json_t *dumped_and_loaded(json_t *value) {
    char *text = sb_json_dump(value);
    json_t *loaded = json_loads(text, 0, NULL);
    free(text);
    json_decref(value);
    return loaded;
}

Test(json, what_is_not_finite_is_null_and_latin_1_is_converted) {
    json_t *object = json_object();
    sb_json_set(object, "v", sb_json_vector((double[]){NAN, INFINITY, 0.1}, 3));
    sb_json_set(object, "B\xf6schung", sb_json_text("20\xb0"));
    object = dumped_and_loaded(object);
    cr_assert(json_is_null(sb_json_at(object, "v.x")) && json_is_null(sb_json_at(object, "v.y")));
    cr_assert_eq(json_real_value(sb_json_at(object, "v.z")), 0.1);
    cr_assert_str_eq(json_string_value(sb_json_at(object, "Böschung")), "20°");
    json_decref(object);
}

Test(json, any_bytes_give_valid_text) {
    uint64_t seed = 3;
    for (int trial = 0; trial < 500; trial++) {
        char bytes[12] = {0};
        for (int i = random_below(&seed, 11); i >= 0; i--)
            bytes[i] = (char)(1 + random_below(&seed, 255));
        json_t *object = json_object();
        sb_json_set(object, bytes, sb_json_text(bytes));
        object = dumped_and_loaded(object);
        cr_assert_eq(json_object_size(object), 1);
        json_decref(object);
    }
}

Test(json, a_path_passes_through_lists_and_dotted_names) {
    json_t *root = json_loads("{\"a\": {}, \"a.b\": {\"c\": [4, 5]}}", 0, NULL);
    cr_assert_eq(json_integer_value(sb_json_at(root, "a.b.c.1")), 5);
    cr_assert_null(sb_json_at(root, "a.b.c.2"));
    cr_assert_null(sb_json_at(root, "a.b.c.x"));
    cr_assert_null(sb_json_at(NULL, "a.b"));
    json_decref(root);
}
