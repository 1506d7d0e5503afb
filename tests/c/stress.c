/* libore in a rough host: threads on shared handles, forks, signals, small stacks and long use.
 * An argument divides the numbers of rounds, for valgrind. */
#include "check.h"

#include <malloc.h>
#include <pthread.h>
#include <signal.h>
#include <sys/wait.h>
#include <ucontext.h>
#include <unistd.h>

static int divisor = 1;
static ore_ring *shared_ring;
static ore_matrix *small, *large;
static ore_options *shared_options, *background;
static ore_result *shared_result;

static void on_threads(int count, size_t stack, void *(*work)(void *)) {
    pthread_t threads[8];
    pthread_attr_t attributes;
    CHECK(!pthread_attr_init(&attributes) && !pthread_attr_setstacksize(&attributes, stack));
    for (intptr_t i = 0; i < count; i++) CHECK(!pthread_create(threads + i, &attributes, work, (void *)i));
    for (int i = 0; i < count; i++) CHECK(!pthread_join(threads[i], NULL));
    pthread_attr_destroy(&attributes);
}

static void *share_handles(void *index) {
    for (int round = 0; round < 200 / divisor; round++) {
        CHECK(ore_options_set_background(shared_options, round & 1) == ORE_OK);
        CHECK(gives(ore_popov(small, shared_options), SMALL_FORM));
        CHECK(strchr(ore_matrix_text(small, round % 5), 'D') && strchr(ore_result_text(shared_result, round % 5), 'D'));
        /* Each thread has its own last error. */
        char expected[32];
        snprintf(expected, sizeof expected, "index %d ", 10 + (int)(intptr_t)index);
        CHECK(!ore_matrix_entry(small, 10 + (intptr_t)index, 0));
        sched_yield();
        CHECK(strstr(ore_last_message(), expected));
    }
    return NULL;
}

static int frees_that_succeeded;

/* Half of the threads wait for a job that never ends, and the others race to free it. */
static void *wait_or_free(void *index) {
    if ((intptr_t)index < 4) {
        int32_t status = ore_result_wait(shared_result, -1);
        CHECK(status == ORE_BAD_INPUT || status == ORE_CANCELLED);
    } else if (ore_result_free(shared_result) == ORE_OK) {
        __atomic_fetch_add(&frees_that_succeeded, 1, __ATOMIC_RELAXED);
    }
    return NULL;
}

static void freeing_during_a_job(void) {
    for (int round = 0; round < 40 / divisor; round++) {
        shared_result = ore_nullspace(large, background);
        CHECK(ore_result_wait(shared_result, round % 8) == ORE_RUNNING);
        on_threads(8, 1 << 20, wait_or_free);
        CHECK(frees_that_succeeded == round + 1 && is_alone());
    }
}

static int forks_are_over;

/* Thread 0 forks, while the others keep the table of handles and the job's progress busy. */
static void *fork_or_disturb(void *index) {
    while (index && !__atomic_load_n(&forks_are_over, __ATOMIC_RELAXED)) {
        CHECK(ore_result_progress(shared_result) >= 0 && ore_matrix_free(ore_matrix_copy(small)) == ORE_OK);
    }
    for (int round = 0; !index && round < 40; round++) {
        int status;
        pid_t child = fork();
        if (child == 0) {
            alarm(120);
            CHECK(ore_result_wait(shared_result, -1) == ORE_CANCELLED && ore_result_progress(shared_result) == 1);
            CHECK(gives(ore_popov(small, background), SMALL_FORM));
            _exit(finish());
        }
        CHECK(waitpid(child, &status, 0) == child && status == 0);
    }
    __atomic_store_n(&forks_are_over, 1, __ATOMIC_RELAXED);
    return NULL;
}

static void fork_during_a_job(void) {
    shared_result = ore_nullspace(large, background);
    on_threads(3, 1 << 20, fork_or_disturb);
    CHECK(ore_result_status(shared_result) == ORE_RUNNING && ore_result_free(shared_result) == ORE_OK);
}

/* A signal that the host's threads block must stay pending, and not land on one of libore's. */
static void signals_stay_with_the_host(void) {
    ore_result *job = ore_nullspace(large, background);
    while (!*ore_result_phase(job)) CHECK(ore_result_wait(job, 5) == ORE_RUNNING);
    sigset_t signals;
    int received;
    CHECK(!sigemptyset(&signals) && !sigaddset(&signals, SIGUSR1) && !pthread_sigmask(SIG_BLOCK, &signals, NULL));
    CHECK(!kill(getpid(), SIGUSR1) && ore_result_wait(job, 20) == ORE_RUNNING);
    CHECK(!sigwait(&signals, &received) && ore_result_free(job) == ORE_OK);
    for (int number = 1; number < 32; number++) {
        struct sigaction action;
        CHECK(sigaction(number, NULL, &action) || action.sa_handler == SIG_DFL || action.sa_handler == SIG_IGN);
    }
}

/* Nesting up to the limit and past it, and integers for which GMP takes its scratch space from the stack. */
static void deep_work(void) {
    static char text[2 * 4096 + 8];
    for (int depth = 1; depth <= 4096; depth += 1 + depth / 8 * divisor) {
        char *end = (char *)memset(stpcpy(text, "[["), '(', depth) + depth;
        strcpy((char *)memset(stpcpy(end, "t"), ')', depth) + depth, "]]");
        ore_matrix *nested = ore_matrix_parse(shared_ring, text, NULL);
        CHECK(nested ? is(nested, "[[t]]") : ore_last_status() == ORE_LIMIT);
    }
    ore_matrix *huge = matrix(shared_ring, "[[3^60000*D + 7^30000]]");
    CHECK(strlen(ore_matrix_text(huge, ORE_FORMAT_JSON)) > 50000);
    ore_options *direct = options();
    ore_options_set_method(direct, ORE_METHOD_DIRECT);
    CHECK(gives(ore_popov(huge, direct), "[[D + 7^30000/3^60000]]") && gives(ore_popov(small, NULL), SMALL_FORM));
}

static void *deep_work_on_a_thread(void *unused) {
    deep_work();
    return unused;
}

static void small_stacks(void) {
    on_threads(1, 32 << 10, deep_work_on_a_thread);
    /* Just enough for libore to stay on the caller's stack. */
    on_threads(1, (2048 + 32) << 10, deep_work_on_a_thread);
    static char stack[32 << 10];
    ucontext_t caller, coroutine;
    CHECK(!getcontext(&coroutine));
    coroutine.uc_stack.ss_sp = stack, coroutine.uc_stack.ss_size = sizeof stack, coroutine.uc_link = &caller;
    makecontext(&coroutine, deep_work, 0);
    CHECK(!swapcontext(&caller, &coroutine));
}

static void memory_stays_flat(void) {
    size_t warm = 0;
    for (int round = 0; round < 20000; round++) {
        if (round == 1000) warm = mallinfo2().uordblks;
        ore_matrix *f = matrix(shared_ring, SMALL);
        ore_result *popov = ore_popov(f, NULL);
        CHECK(*ore_result_text(popov, ORE_FORMAT_JSON) && !ore_matrix_parse(shared_ring, "[[", NULL));
        CHECK(ore_matrix_free(f) == ORE_OK && ore_result_free(popov) == ORE_OK);
    }
    /* The smallest block, lost once a round, would add ten times as much. */
    CHECK(mallinfo2().uordblks < warm + 60000);
}

int main(int argc, char **argv) {
    divisor = argc > 1 ? atoi(argv[1]) : 1;
    shared_ring = ring(DIFFERENTIAL);
    small = matrix(shared_ring, SMALL), large = endless(shared_ring);
    shared_options = options(), background = in_background();
    shared_result = ore_popov(small, NULL);
    on_threads(8, 8 << 20, share_handles);
    freeing_during_a_job();
    small_stacks();
    /* These look at the real process, which valgrind replaces. */
    if (divisor == 1) {
        fork_during_a_job();
        signals_stay_with_the_host();
        memory_stays_flat();
    }
    return finish();
}
