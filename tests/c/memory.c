/* Problems too large for their memory limit, or for the process, end in ORE_LIMIT. Each runs in a child. */
#include "check.h"

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum bound { OPTION, ADDRESS_SPACE, DATA };
enum problem { NULLSPACE, MANY_PRODUCTS, ONE_PRODUCT, SPARSE, PROBLEMS };

/* Makes the inputs of a problem that needs gigabytes, and returns its task. */
static int32_t pose(enum problem problem, ore_matrix *inputs[2]) {
    ore_ring *r = ring(problem == ONE_PRODUCT ? "QQ(t)[D; shift]" : DIFFERENTIAL);
    switch (problem) {
    case NULLSPACE: inputs[0] = dense(r, 25, 24, 40, 1); return ORE_TASK_NULLSPACE;
    case MANY_PRODUCTS:
        inputs[0] = ore_result_matrix(ore_multiply(dense(r, 50, 1, 0, 0), matrix(r, "[[2^200000]]"), NULL), 0);
        inputs[1] = dense(r, 1, 1000, 0, 0);
        return ORE_TASK_MULTIPLY;
    case ONE_PRODUCT: inputs[0] = matrix(r, "[[D]]"), inputs[1] = matrix(r, "[[t^200000]]"); return ORE_TASK_MULTIPLY;
    default:
        inputs[0] = matrix(r, "[[D^5000000 + t]]"), inputs[1] = matrix(r, "[[D^4999999 + t^1000000]]");
        return ORE_TASK_LCLM;
    }
}

static int run(enum problem problem, enum bound bound, long kilobytes, int background) {
    ore_matrix *inputs[2] = {NULL, NULL};
    int32_t task = pose(problem, inputs);
    ore_options *o = options();
    ore_options_set_threads(o, 4);
    ore_options_set_background(o, background);
    if (bound == OPTION) {
        ore_options_set_memory_limit(o, kilobytes << 10);
    } else {
        rlim_t cap = (rlim_t)(process_status(bound == DATA ? "VmData:" : "VmSize:") + kilobytes) << 10;
        CHECK(!setrlimit(bound == DATA ? RLIMIT_DATA : RLIMIT_AS, &(struct rlimit){cap, cap}));
    }
    long before = process_status("VmRSS:");
    ore_result *result = ore_run(task, inputs, inputs[1] ? 2 : 1, o);
    CHECK(ore_result_wait(result, -1) == ORE_LIMIT);
    CHECK(process_status("VmHWM:") - before <= kilobytes * 3 / 2);
    CHECK(ore_result_free(result) == ORE_OK && gives(ore_popov(matrix(ring(DIFFERENTIAL), SMALL), NULL), SMALL_FORM));
    return finish();
}

int main(void) {
    static const struct {
        enum bound bound;
        long megabytes;
        int background;
    } cases[] = {{OPTION, 48, 0}, {ADDRESS_SPACE, 64, 0}, {ADDRESS_SPACE, 64, 1}, {DATA, 64, 1}};
    for (enum problem problem = 0; problem < PROBLEMS; problem++) {
        for (int i = 0; i < LENGTH(cases); i++) {
            int status;
            pid_t child = fork();
            if (child == 0) exit(run(problem, cases[i].bound, cases[i].megabytes << 10, cases[i].background));
            CHECK(waitpid(child, &status, 0) == child);
            if (status != 0) return fprintf(stderr, "problem %d, case %d: wait status %d\n", problem, i, status), 1;
        }
    }
    return 0;
}
