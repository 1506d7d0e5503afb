/* Matrices as flat arrays, against their texts. */
#include "check.h"

#define IMPORT(over, rows, columns, terms, monomials) \
    ore_import(over, rows, columns, terms, LENGTH(terms), monomials, LENGTH(monomials), NULL, 0, NULL)

static void survives_the_round_trip(const char *description, const char *text) {
    ore_ring *r = ring(description);
    ore_matrix *f = matrix(r, text);
    int64_t t = ore_export_terms(f, NULL, 0), m = ore_export_monomials(f, NULL, 0), b = ore_export_bytes(f, NULL, 0);
    int64_t *terms = malloc(t * 8), *monomials = malloc(m * 8);
    uint8_t *bytes = malloc(b);
    CHECK(ore_export_terms(f, terms, t / 2) == t && ore_export_bytes(f, bytes, b / 3) == b);
    CHECK(ore_export_terms(f, terms, t) == t && ore_export_monomials(f, monomials, m) == m);
    CHECK(ore_export_bytes(f, bytes, b) == b);
    ore_result *job =
        ore_import(r, ore_matrix_rows(f), ore_matrix_columns(f), terms, t, monomials, m, bytes, b, in_background());
    free(terms);
    free(monomials);
    free(bytes);
    CHECK(gives(job, text));
}

static void layout(void) {
    ore_ring *r = ring(DIFFERENTIAL);
    int64_t terms[] = {0, 0, 1, 2, 1}, monomials[] = {2, 0, 3, 0, 0, -1, 0, 0, 2}, out[9];
    CHECK(gives(IMPORT(r, 1, 1, terms, monomials), "[[(3*t^2 - 1)/2*D]]"));
    ore_matrix *f = matrix(r, "[[(3*t^2 - 1)/2*D]]");
    CHECK(ore_export_terms(f, out, 9) == 5 && !memcmp(out, terms, sizeof terms));
    CHECK(ore_export_monomials(f, out, 9) == 9 && !memcmp(out, monomials, sizeof monomials));

    uint8_t bytes[32], expected[32] = {[7] = 0x80};
    memset(expected + 24, 0xff, 8);
    f = matrix(ring("QQ[z]"), "[[2^63, -2^63, -2^64]]");
    CHECK(ore_export_monomials(f, out, 9) == 6 && !memcmp(out, (int64_t[]){16, 0, 0, INT64_MIN, 16, 16}, 48));
    CHECK(ore_export_bytes(f, bytes, 32) == 32 && !memcmp(bytes, expected, 32));
}

static void loose_input(void) {
    /* Like terms, a common factor, a zero numerator, and integers of one and of three bytes. */
    int64_t terms[] = {0, 1, 0, 2, 1, 0, 1, 0, 1, 0, 0, 0, 7, 0, 0};
    int64_t monomials[] = {1, 1, 0, 2, 3, 1, 1, 0, -2, 0, 0, 5};
    uint8_t bytes[] = {0xfe, 0x00, 0x80, 0x00};
    CHECK(gives(ore_import(ring(DIFFERENTIAL), 1, 2, terms, 15, monomials, 12, bytes, 4, NULL), "[[0, 6 - 16384*t]]"));
    int64_t term[] = {0, 0, 1, 1, 1}, residues[] = {0, -1, 0, 10};
    CHECK(gives(IMPORT(ring("GF(7)[x]"), 1, 1, term, residues), "[[2*x]]"));
    ore_matrix *empty =
        ore_result_matrix(ore_import(ring("QQ[z]"), 0, 3, NULL, 0, NULL, 0, NULL, 0, NULL), ORE_PART_MAIN);
    CHECK(ore_matrix_rows(empty) == 0 && ore_matrix_columns(empty) == 3);
}

static void wrong_input(void) {
    static const struct {
        int64_t term[5], monomials[6];
        int32_t status;
        const char *cause;
    } cases[] = {
        {{1, 0, 0, 1, 1}, {0, 0, 1, 0, 0, 1}, ORE_BAD_INPUT, "rows"},
        {{0, -1, 0, 1, 1}, {0, 0, 1, 0, 0, 1}, ORE_BAD_INPUT, "columns"},
        {{0, 0, -1, 1, 1}, {0, 0, 1, 0, 0, 1}, ORE_UNSUPPORTED, "inverse"},
        {{0, 0, INT64_MIN, 1, 1}, {0, 0, 1, 0, 0, 1}, ORE_LIMIT, "exponent"},
        {{0, 0, 0, -1, 1}, {0, 0, 1, 0, 0, 1}, ORE_BAD_INPUT, "negative"},
        {{0, 0, 0, 1, INT64_MAX}, {0, 0, 1, 0, 0, 1}, ORE_BAD_INPUT, "more monomials"},
        {{0, 0, 0, 1, 0}, {0, 0, 1, 0, 0, 1}, ORE_BAD_INPUT, "more monomials"},
        {{0, 0, 0, 1, 1}, {-1, 0, 1, 0, 0, 1}, ORE_BAD_INPUT, "negative"},
        {{0, 0, 0, 1, 1}, {INT64_MAX, 0, 1, 0, 0, 1}, ORE_LIMIT, "exponent"},
        {{0, 0, 0, 1, 1}, {0, 0, 1, 0, 0, 0}, ORE_BAD_INPUT, "zero"},
        {{0, 0, 0, 1, 1}, {0, 2, 3, 0, 0, 1}, ORE_BAD_INPUT, "past the end"},
        {{0, 0, 0, 1, 1}, {0, INT64_MAX, INT64_MAX, 0, 0, 1}, ORE_BAD_INPUT, "past the end"},
        {{0, 0, 0, 1, 1}, {0, -1, 0, 0, 0, 1}, ORE_BAD_INPUT, "negative"},
        {{0, 0, 0, 1, 1}, {0, 1, -1, 0, 0, 1}, ORE_BAD_INPUT, "negative"},
    };
    ore_ring *r = ring(DIFFERENTIAL);
    uint8_t bytes[4] = {0};
    for (int i = 0; i < LENGTH(cases); i++) {
        ore_result *result = ore_import(r, 1, 1, cases[i].term, 5, cases[i].monomials, 6, bytes, 4, NULL);
        CHECK(ore_result_status(result) == cases[i].status && strstr(ore_result_message(result), cases[i].cause));
    }
    CHECK(strstr(ore_result_message(ore_import(r, 1, 1, cases[0].term, 4, NULL, 0, NULL, 0, NULL)), "record"));
    int64_t term[] = {0, 0, 0, 1, 1}, zero_modulo_7[] = {0, 1, 0, 14};
    CHECK(strstr(ore_result_message(IMPORT(ring("GF(7)[x]"), 1, 1, term, zero_modulo_7)), "zero"));
}

int main(void) {
    layout();
    loose_input();
    wrong_input();
    survives_the_round_trip("QQ[z]", "[[0, 0], [0, 0]]");
    survives_the_round_trip("QQ[z]", "[[2^63 - 1, -2^63 - 1, 2^64, -2^127, 2^127, -2^128, 1 - 2^128, -5*2^192]]");
    survives_the_round_trip(DIFFERENTIAL, "[[(10^100000 - 7)*t*D^2 - 3^5000/(t^2 + 1), 0], [1/2, D]]");
    survives_the_round_trip("QQ(n,a)[S; shift]", "[[(n*a - 1)/(n + a^3)*S^(-2) + S^5]]");
    survives_the_round_trip("QQ(x,y)[Dx; differential][Dy; differential on y]", "[[x/y*Dx^2*Dy + Dy^3, 1]]");
    survives_the_round_trip("GF(9223372036854775783)(t)[D; differential]", "[[-t*D + 1/(t - 2)]]");
    return finish();
}
