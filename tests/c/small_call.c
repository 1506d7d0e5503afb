/* A benchmark: the time of a 2 by 2 Popov form of order 2 through the C API, and the threads that it starts. */
#include "check.h"

#include <dlfcn.h>
#include <pthread.h>

static int threads_started;

/* libore's calls come here, since the program's symbols go before the C library's. */
int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*work)(void *), void *argument) {
    __atomic_fetch_add(&threads_started, 1, __ATOMIC_RELAXED);
    return ((__typeof__(pthread_create) *)dlsym(RTLD_NEXT, "pthread_create"))(thread, attributes, work, argument);
}

static void measure(const char *description, const char *text) {
    enum { CALLS = 1000 };
    ore_matrix *f = matrix(ring(description), text);
    double wall = seconds(CLOCK_MONOTONIC), cpu = seconds(CLOCK_PROCESS_CPUTIME_ID);
    threads_started = 0;
    for (int call = 0; call < CALLS; call++) {
        ore_result *popov = ore_popov(f, NULL);
        CHECK(ore_result_integer(popov, ORE_PART_RANK) == 2 && ore_result_free(popov) == ORE_OK);
    }
    wall = seconds(CLOCK_MONOTONIC) - wall, cpu = seconds(CLOCK_PROCESS_CPUTIME_ID) - cpu;
    printf("%4.0f us a call, %4.0f us of CPU, %d threads: %s\n", wall / CALLS * 1e6, cpu / CALLS * 1e6, threads_started,
           text);
}

int main(void) {
    measure(DIFFERENTIAL, SMALL);
    measure(DIFFERENTIAL,
            "[[(3*t + 1)*D^2 + t*D - 7, (t - 5)*D^2 + 2*D + t], [t*D^2 + (4*t - 9)*D + 1, 8*D^2 - t*D + 3*t]]");
    measure("QQ(n)[S; shift]", "[[(3*n + 1)*S^2 + n*S - 7, (n - 5)*S^2 + 2*S + n], [(4*n - 9)*S + 1, n*S + 3*n + 2]]");
    /* The count does see libore's threads. */
    threads_started = 0;
    CHECK(gives(ore_popov(matrix(ring(DIFFERENTIAL), SMALL), in_background()), SMALL_FORM) && threads_started > 0);
    return finish();
}
