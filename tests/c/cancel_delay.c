/* A benchmark: the longest time from a cancel to the end of its job, for each method, at moments up to 8 s. */
#include "check.h"

int main(void) {
    ore_ring *differential = ring(DIFFERENTIAL), *shift = ring("QQ(n)[S; shift]");
    ore_matrix *inputs[] = {dense(differential, 2, 1, 40, 20), dense(differential, 8, 4, 4, 4),
                            dense(shift, 8, 4, 4, 4)};
    ore_options *o = in_background();
    for (int32_t method = ORE_METHOD_MODULAR; method <= ORE_METHOD_EG; method++) {
        ore_options_set_method(o, method);
        double worst = 0;
        int cancelled = 0;
        for (int i = 0; i < LENGTH(inputs); i++) {
            for (int64_t moment = 11; moment < 8100; moment *= 3) {
                ore_result *job = ore_nullspace(inputs[i], o);
                ore_result_wait(job, moment);
                double start = seconds(CLOCK_MONOTONIC);
                ore_result_cancel(job);
                cancelled += ore_result_wait(job, -1) == ORE_CANCELLED;
                double delay = seconds(CLOCK_MONOTONIC) - start;
                worst = delay > worst ? delay : worst;
                ore_result_free(job);
            }
        }
        printf("%-14s %2d cancels, the slowest after %.1f ms\n", ore_method_name(method), cancelled, worst * 1e3);
    }
    return finish();
}
