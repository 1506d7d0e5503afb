/* A client of version 1.0. It and the header beside it never change, and it must run against every later library. */
#include "ore.h"

#include <assert.h>
#include <string.h>

static ore_ring *ring;

static ore_matrix *parsed(const char *text) { return ore_matrix_parse(ring, text, NULL); }

int main(void) {
    assert(ore_version_number() >= ORE_VERSION_NUMBER && ore_version_number() / 1000000 == ORE_VERSION_MAJOR);
    ring = ore_ring_parse_owned("QQ(t)[D; differential]", "client");
    assert(!parsed("[[D, y]]") && ore_last_status() == ORE_BAD_INPUT && ore_last_column() == 6);

    ore_options *options = ore_options_new_owned("client");
    assert(ore_options_set_transformation(options, 1) == ORE_OK && ore_options_set_background(options, 1) == ORE_OK);
    assert(ore_options_set_time_limit(options, 600.0) == ORE_OK && ore_options_set_cofactors(options, 1) == ORE_OK);
    ore_matrix *f = parsed("[[D + t, 1], [t*D^2 + t^2*D + 2*t, (t + 1)*D]]");
    ore_result *popov = ore_popov(f, options);
    assert(ore_result_wait(popov, -1) == ORE_OK && ore_result_integer(popov, ORE_PART_RANK) == 2);
    ore_matrix *form = ore_result_matrix(popov, ORE_PART_FORM);
    assert(ore_matrix_equal(form, parsed("[[D + t, 1], [t, D]]")) == 1);
    assert(ore_matrix_equal(form, parsed(ore_matrix_text(form, ORE_FORMAT_JSON))) == 1);
    ore_result *product = ore_multiply(ore_result_matrix(popov, ORE_PART_TRANSFORMATION), f, NULL);
    assert(ore_matrix_equal(ore_result_matrix(product, ORE_PART_PRODUCT), form) == 1);

    const int64_t terms[] = {0, 0, 1, 1, 0, 0, 0, 0, 1, 1}, monomials[] = {0, 0, 1, 0, 1, 0, 1, 0, 1};
    ore_result *read = ore_import(ring, 1, 1, terms, 10, monomials, 9, (const uint8_t[]){0xff}, 1, NULL);
    ore_matrix *inputs[] = {ore_result_matrix(read, ORE_PART_MAIN), parsed("[[D]]")};
    assert(ore_matrix_equal(inputs[0], parsed("[[D - 1/t]]")) == 1);
    ore_result *lclm = ore_run(ORE_TASK_LCLM, inputs, 2, options);
    assert(ore_result_wait(lclm, -1) == ORE_OK && ore_result_count(lclm, ORE_PART_COFACTORS) == 2);
    int64_t exported[5];
    assert(ore_export_terms(ore_result_matrix(lclm, ORE_PART_FORM), exported, 5) == 5);
    assert(!memcmp(exported, (int64_t[]){0, 0, 2, 1, 0}, sizeof exported));

    assert(ore_result_status(ore_inverse(inputs[1], NULL)) == ORE_NO_SUCH_OBJECT);
    assert(ore_free_owned("client") > 0 && ore_count_handles() == 0);
    return 0;
}
