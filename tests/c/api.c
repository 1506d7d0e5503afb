/* The ordinary use of the C API: rings, matrices, options, results, errors and owners. */
#include "check.h"

#define SAME(a, b) (!strcmp(a, b))

static void versions_and_names(void) {
    char version[32];
    snprintf(version, sizeof version, "%d.%d.%d", ORE_VERSION_MAJOR, ORE_VERSION_MINOR, ORE_VERSION_PATCH);
    CHECK(SAME(ore_version(), version) && ore_version_number() == ORE_VERSION_NUMBER);
    CHECK(SAME(ore_task_name(ORE_TASK_WEAK_POPOV), "weak-popov") && ore_task_number("lclm") == ORE_TASK_LCLM);
    CHECK(SAME(ore_part_name(ORE_PART_ROW_PROFILE), "row_profile") && SAME(ore_part_name(ORE_PART_MAIN), "main"));
    CHECK(SAME(ore_method_name(ORE_METHOD_FRACTION_FREE), "fraction-free"));
    CHECK(SAME(ore_status_name(ORE_LIMIT), "limit") && SAME(ore_status_name(ORE_RUNNING), "running"));
}

static void rings(void) {
    ore_ring *r = ring("GF(7)(x,q)[Q; qshift q]");
    CHECK(ore_ring_characteristic(r) == 7 && ore_ring_variable_count(r) == 2 && ore_ring_operator_count(r) == 1);
    CHECK(SAME(ore_ring_variable(r, 1), "q") && SAME(ore_ring_operator(r, 0), "Q"));
    CHECK(ore_ring_equal(r, ring(ore_ring_text(r))) == 1 && ore_ring_equal(r, ring("QQ[z]")) == 0);
    CHECK(is(ore_ring_sigma(r, 0, 0), "[[q*x]]") && is(ore_ring_delta(r, 0, 0), "[[0]]"));
    CHECK(is(ore_ring_delta(ring("QQ(x)[T; euler]"), 0, 0), "[[x]]"));
}

static void texts(void) {
    ore_matrix *f = matrix(ring(DIFFERENTIAL), "[[D, 1/t, 0]]");
    CHECK(ore_matrix_rows(f) == 1 && ore_matrix_columns(f) == 3 && is(ore_matrix_entry(f, 0, 1), "[[1/t]]"));
    const char *lent[5];
    for (int32_t format = 0; format < 5; format++) lent[format] = ore_matrix_text(f, format);
    for (int32_t format = 0; format < 5; format++) {
        CHECK(lent[format] == ore_matrix_text(f, format) && strchr(lent[format], 'D'));
        CHECK(SAME(ore_result_string(ore_print(f, format, NULL), ORE_PART_MAIN), lent[format]));
    }
    const char *json = lent[ORE_FORMAT_JSON];
    CHECK(is(ore_matrix_copy(f), json));

    int64_t length = (int64_t)strlen(json);
    char buffer[200];
    CHECK(ore_matrix_copy_text(f, ORE_FORMAT_JSON, NULL, 0) == length);
    for (int64_t capacity = 1; capacity < length + 3; capacity++) {
        int64_t kept = capacity - 1 < length ? capacity - 1 : length;
        memset(buffer, '#', sizeof buffer);
        CHECK(ore_matrix_copy_text(f, ORE_FORMAT_JSON, buffer, capacity) == length);
        CHECK(!memcmp(buffer, json, kept) && buffer[kept] == 0 && buffer[kept + 1] == '#');
    }
    ore_result *printed = ore_print(f, ORE_FORMAT_JSON, NULL);
    CHECK(ore_result_value_type(printed, ORE_PART_MAIN) == ORE_VALUE_STRING &&
          ore_result_count(printed, ORE_PART_MAIN) == length);
    CHECK(ore_result_bytes(printed, ORE_PART_MAIN, (uint8_t *)buffer, 200) == length && !memcmp(buffer, json, length));

    CHECK(gives(ore_parse(ore_matrix_ring(f), "[[D]] and more", 5, NULL), "[[D]]"));
    CHECK(gives(ore_parse(ore_matrix_ring(f), "\xff\xfe[\0[\0t\0]\0]\0", 12, NULL), "[[t]]"));
}

static void errors(void) {
    ore_ring *r = ring(DIFFERENTIAL);
    const char *wrong = "[[D,\n  t + y]]";
    CHECK(!ore_matrix_parse(r, wrong, NULL) && ore_last_status() == ORE_BAD_INPUT);
    CHECK(ore_last_line() == 2 && ore_last_column() == 7 && strstr(ore_last_message(), "line 2, column 7"));
    ore_result *failed = ore_parse(r, wrong, (int64_t)strlen(wrong), NULL);
    CHECK(ore_result_status(failed) == ORE_BAD_INPUT && ore_result_line(failed) == 2 && ore_result_column(failed) == 7);
    CHECK(ore_last_status() == ORE_OK && SAME(ore_last_message(), "") && ore_last_line() == 0);

    /* A part of a failed result hands the failure on, and freeing leaves it to be read. */
    CHECK(!ore_result_matrix(failed, ORE_PART_MAIN) && ore_result_free(failed) == ORE_OK && ore_last_line() == 2);

    CHECK(ore_result_status(ore_inverse(matrix(r, "[[D]]"), NULL)) == ORE_NO_SUCH_OBJECT);
    CHECK(ore_result_status(ore_determinant(matrix(r, "[[D]]"), NULL)) == ORE_UNSUPPORTED);
    CHECK(ore_result_status(ore_add(matrix(r, "[[1]]"), matrix(ring("QQ[z]"), "[[1]]"), NULL)) == ORE_BAD_INPUT);

    ore_options *o = options();
    CHECK(!ore_matrix_parse(r, "[[D*t]]", o) && ore_options_set_products(o, ORE_PRODUCTS_ORE) == ORE_OK);
    CHECK(ore_options_set_products(o, 99) == ORE_BAD_INPUT && is(ore_matrix_parse(r, "[[D*t]]", o), "[[t*D + 1]]"));
}

static void parts(void) {
    ore_ring *r = ring(DIFFERENTIAL);
    ore_matrix *f = matrix(r, SMALL);
    ore_options *o = options(), *plain = ore_options_copy(o);
    ore_options_set_transformation(o, 1);
    ore_options_set_certify(o, 1);
    int32_t methods[] = {ORE_METHOD_MODULAR, ORE_METHOD_FRACTION_FREE, ORE_METHOD_LINEARIZATION, ORE_METHOD_DIRECT};
    for (int i = 0; i < LENGTH(methods); i++) {
        ore_options_set_method(o, methods[i]);
        ore_result *popov = ore_popov(f, o);
        CHECK(ore_result_method(popov) == methods[i] && ore_result_is_proved(popov) == 1);
        CHECK(ore_result_part_count(popov) == 3 && ore_result_part(popov, 0) == ORE_PART_FORM);
        CHECK(ore_result_value_type(popov, ORE_PART_RANK) == ORE_VALUE_INTEGER &&
              ore_result_integer(popov, ORE_PART_RANK) == 2);
        CHECK(is(ore_result_matrix(popov, ORE_PART_TRANSFORMATION), SMALL_MULTIPLIER));
        const char *text = ore_result_text(popov, ORE_FORMAT_JSON);
        CHECK(strstr(text, "\"rank\"") &&
              SAME(ore_result_string(ore_print_result(popov, ORE_FORMAT_JSON, NULL), 0), text));
        CHECK(gives(popov, SMALL_FORM));
    }
    ore_result *popov = ore_popov(f, plain);
    CHECK(ore_result_value_type(popov, ORE_PART_TRANSFORMATION) == ORE_VALUE_NONE);
    CHECK(!ore_result_matrix(popov, ORE_PART_TRANSFORMATION) && strstr(ore_last_message(), "transformation"));
    CHECK(ore_result_integer(popov, ORE_PART_FORM) == -1 && ore_last_status() == ORE_BAD_INPUT);

    int64_t pivots[3] = {9, 9, 9};
    ore_result *leading = ore_leading_matrix(matrix(r, "[[1, D], [0, 0], [D, 1]]"), NULL);
    CHECK(ore_result_integers(leading, ORE_PART_PIVOTS, pivots, 2) == 3 && pivots[0] == 1 && pivots[2] == 9);
    CHECK(ore_result_integer_at(leading, ORE_PART_PIVOTS, 1) == -1 && ore_last_status() == ORE_OK);

    ore_matrix *factors[] = {matrix(r, "[[D]]"), matrix(r, "[[D - 1]]"), matrix(r, "[[D + 1]]")};
    ore_options_set_cofactors(plain, 1);
    ore_result *lclm = ore_run(ORE_TASK_LCLM, factors, 3, plain);
    CHECK(ore_result_value_type(lclm, ORE_PART_COFACTORS) == ORE_VALUE_MATRICES &&
          ore_result_count(lclm, ORE_PART_COFACTORS) == 3);
    CHECK(is(ore_result_matrix_at(lclm, ORE_PART_COFACTORS, 2), "[[D^2 - D]]") && gives(lclm, "[[D^3 - D]]"));

    ore_matrix *claim[] = {f, matrix(r, "[[1, 0], [0, 1]]")};
    ore_options_set_claim(plain, ORE_TASK_POPOV);
    ore_result *verdict = ore_verify(claim, 2, plain);
    CHECK(ore_result_value_type(verdict, ORE_PART_HOLDS) == ORE_VALUE_BOOLEAN &&
          ore_result_integer(verdict, ORE_PART_HOLDS) == 0);
    CHECK(strlen(ore_result_string(verdict, ORE_PART_REASON)) > 0);
}

static void settings(void) {
    ore_ring *z = ring("QQ[z]"), *n = ring("QQ(n)[S; shift]");
    ore_matrix *row = matrix(z, "[[2*z, 3]]");
    ore_options *o = options();
    ore_options_set_shifts(o, (int64_t[]){0, 5}, 2);
    CHECK(gives(ore_popov(row, o), "[[2/3*z, 1]]"));
    ore_options_set_shifts(o, NULL, 0);
    CHECK(gives(ore_popov(row, o), "[[z, 3/2]]"));
    ore_options_set_primitive(o, 1);
    CHECK(gives(ore_popov(row, o), "[[2*z, 3]]"));
    ore_options_set_columns(o, 1);
    CHECK(gives(ore_popov(row, o), "[[1, 0]]"));

    ore_options_set_order(o = options(), (int64_t[]){3}, 1);
    CHECK(gives(ore_order_basis(matrix(z, "[[1 + z]]"), o), "[[z^3]]"));
    ore_options_set_start(o = options(), 1);
    ore_options_set_skip(o, 3);
    ore_options_set_terms(o, 2);
    CHECK(gives(ore_unroll(matrix(n, "[[S - n - 1]]"), matrix(n, "[[1]]"), NULL, o), "[[24], [120]]"));
    ore_options_set_kind(o, ORE_KIND_SERIES);
    ore_options_set_point(o, "1");
    ore_options_set_first_order(o, 1);
    CHECK(gives(ore_solutions(matrix(ring(DIFFERENTIAL), "[[2]]"), NULL, o), "[[2*t - 1]]"));
}

static void owners(void) {
    ore_ring *mine = ore_ring_parse_owned(DIFFERENTIAL, "maple"), *nobodys = ore_ring_parse(DIFFERENTIAL);
    ore_matrix *f = matrix(mine, SMALL), *g = matrix(nobodys, SMALL);
    ore_options *o = ore_options_new_owned("maple");
    ore_result *by_options = ore_popov(g, o), *others = ore_popov(f, options());
    ore_matrix *form = ore_result_matrix(by_options, ORE_PART_FORM);
    CHECK(ore_count_owned("maple") == 5 && ore_free_owned("maple") == 5 && ore_free_owned("maple") == 0);
    CHECK(ore_matrix_rows(f) == -1 && ore_matrix_rows(form) == -1 && gives(others, SMALL_FORM));

    /* Handles go in any order. */
    ore_result *popov = ore_popov(g, NULL);
    CHECK(ore_ring_free(nobodys) == ORE_OK && ore_matrix_free(g) == ORE_OK);
    form = ore_result_matrix(popov, ORE_PART_FORM);
    CHECK(ore_result_free(popov) == ORE_OK && is(form, SMALL_FORM));
}

int main(void) {
    versions_and_names();
    rings();
    texts();
    errors();
    parts();
    settings();
    owners();
    return finish();
}
