/* What the C tests share. Their handles belong to the owner "test", and finish() frees them. */
#ifndef CHECK_H
#define CHECK_H

#include <ore.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define CHECK(condition) ((condition) ? (void)0 : fail(__FILE__, __LINE__, #condition))
#define LENGTH(array) ((int64_t)(sizeof(array) / sizeof(array)[0]))

#define DIFFERENTIAL "QQ(t)[D; differential]"
/* A matrix of order 2 whose rows share their pivot column, with the multiplier that gives its Popov form. */
#define SMALL_MULTIPLIER "[[1, 0], [-t*D, 1]]"
#define SMALL "[[D + t, 1], [t*D^2 + t^2*D + 2*t, (t + 1)*D]]"
#define SMALL_FORM "[[D + t, 1], [t, D]]"

static inline void fail(const char *file, int line, const char *condition) {
    fprintf(stderr, "%s:%d: failed: %s\nlast message: %s\n", file, line, condition, ore_last_message());
    exit(1);
}

static inline ore_ring *ring(const char *description) {
    ore_ring *made = ore_ring_parse_owned(description, "test");
    CHECK(made);
    return made;
}

static inline ore_matrix *matrix(const ore_ring *over, const char *text) {
    ore_matrix *made = ore_matrix_parse(over, text, NULL);
    CHECK(made);
    return made;
}

static inline ore_options *options(void) { return ore_options_new_owned("test"); }

static inline ore_options *in_background(void) {
    ore_options *made = options();
    CHECK(ore_options_set_background(made, 1) == ORE_OK);
    return made;
}

/* Whether a matrix is the one that this text denotes. It frees the matrix. */
static inline int is(ore_matrix *actual, const char *text) {
    ore_ring *over = ore_matrix_ring(actual);
    ore_matrix *expected = matrix(over, text);
    int equal = ore_matrix_equal(actual, expected) == 1;
    if (!equal) fprintf(stderr, "expected %s, got %s\n", text, ore_matrix_text(actual, ORE_FORMAT_JSON));
    ore_matrix_free(expected);
    ore_matrix_free(actual);
    ore_ring_free(over);
    return equal;
}

/* Whether a result ends well, with this main matrix. It frees the result. */
static inline int gives(ore_result *result, const char *text) {
    int right = ore_result_wait(result, -1) == ORE_OK && is(ore_result_matrix(result, ORE_PART_MAIN), text);
    if (!right) fprintf(stderr, "%s\n", ore_result_message(result));
    return ore_result_free(result) == ORE_OK && right;
}

/* A dense matrix with this order in D and degree in t, the same on every run. */
static inline ore_matrix *dense(const ore_ring *over, int rows, int columns, int order, int degree) {
    int64_t count = (int64_t)rows * columns * (order + 1), *terms = malloc(count * 5 * sizeof *terms), *term = terms;
    int64_t *monomials = malloc(count * (degree + 1) * 3 * sizeof *monomials), *monomial = monomials;
    uint64_t state = 1;
    for (int64_t i = 0; i < count; i++) {
        int64_t entry = i / (order + 1), record[] = {entry / columns, entry % columns, i % (order + 1), degree + 1, 0};
        term = (int64_t *)memcpy(term, record, sizeof record) + 5;
        for (int exponent = 0; exponent <= degree; exponent++) {
            state = state * 6364136223846793005u + 1442695040888963407u;
            *monomial++ = exponent, *monomial++ = 0, *monomial++ = (int64_t)(state >> 56) - 128;
        }
    }
    ore_result *read =
        ore_import(over, rows, columns, terms, term - terms, monomials, monomial - monomials, NULL, 0, NULL);
    ore_matrix *made = ore_result_matrix(read, ORE_PART_MAIN);
    CHECK(made);
    ore_result_free(read);
    free(terms);
    free(monomials);
    return made;
}

/* A matrix whose nullspace takes hours and gigabytes. */
static inline ore_matrix *endless(const ore_ring *over) { return dense(over, 13, 12, 12, 6); }

static inline double seconds(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

/* A number of /proc/self/status, such as that after "Threads:" or, in kB, "VmHWM:". */
static inline long process_status(const char *key) {
    FILE *file = fopen("/proc/self/status", "r");
    char line[256];
    long value = -1;
    while (file && fgets(line, sizeof line, file))
        if (!strncmp(line, key, strlen(key))) value = atol(line + strlen(key));
    CHECK(value >= 0 && fclose(file) == 0);
    return value;
}

/* Whether this is the only thread. The system counts one that was joined for a moment longer. */
static inline int is_alone(void) {
    for (int i = 0; i < 2000 && process_status("Threads:") > 1; i++) nanosleep(&(struct timespec){0, 1000000}, NULL);
    return process_status("Threads:") == 1;
}

static inline int finish(void) {
    CHECK(ore_free_owned("test") >= 0);
    CHECK(ore_count_handles() == 0);
    CHECK(is_alone());
    return 0;
}

#endif
