/* Work in the background: waiting, progress, cancelling and freeing. */
#include "check.h"

int main(void) {
    ore_ring *r = ring(DIFFERENTIAL);
    ore_options *background = in_background();
    ore_matrix *small = matrix(r, SMALL), *large = endless(r);

    /* A job owns copies of its arguments. */
    char text[] = SMALL;
    ore_result *job = ore_parse(r, text, (int64_t)strlen(text), background);
    memset(text, '?', sizeof text);
    CHECK(gives(job, SMALL));
    ore_matrix *input = matrix(r, SMALL);
    ore_options *copy = ore_options_copy(background);
    job = ore_popov(input, copy);
    CHECK(ore_matrix_free(input) == ORE_OK && ore_options_free(copy) == ORE_OK);
    CHECK(ore_result_wait(job, -1) == ORE_OK && is_alone() && ore_result_progress(job) == 1);
    CHECK(ore_result_cancel(job) == ORE_OK && gives(job, SMALL_FORM));
    job = ore_print(small, ORE_FORMAT_JSON, background);
    CHECK(ore_result_wait(job, INT64_MAX) == ORE_OK &&
          is(ore_matrix_copy(small), ore_result_string(job, ORE_PART_MAIN)));

    job = ore_nullspace(large, background);
    CHECK(ore_result_wait(job, 20) == ORE_RUNNING && ore_result_status(job) == ORE_RUNNING);
    CHECK(!ore_result_matrix(job, ORE_PART_BASIS) && ore_last_status() == ORE_RUNNING);
    while (!*ore_result_phase(job)) CHECK(ore_result_wait(job, 5) == ORE_RUNNING);
    CHECK(ore_result_progress(job) >= 0 && ore_result_progress(job) <= 1);
    CHECK(ore_result_steps_done(job) >= 0 && ore_result_steps_total(job) >= 0);
    CHECK(ore_result_cancel(job) == ORE_OK && ore_result_wait(job, -1) == ORE_CANCELLED && is_alone());
    CHECK(strstr(ore_result_message(job), "cancelled"));

    /* A cancel concerns one job, not its options. */
    CHECK(gives(ore_popov(small, background), SMALL_FORM));

    CHECK(ore_result_free(ore_nullspace(large, background)) == ORE_OK && is_alone());
    ore_options_set_time_limit(background, 0.01);
    CHECK(ore_result_wait(job = ore_nullspace(large, background), -1) == ORE_LIMIT &&
          strstr(ore_result_message(job), "time"));
    ore_options_set_time_limit(background, 0);

    /* These are left to their owner. */
    for (int i = 0; i < 3; i++) CHECK(ore_result_status(ore_nullspace(large, background)) == ORE_RUNNING);
    return finish();
}
