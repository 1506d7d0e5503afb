/* A host with the system's GMP and its own allocators, as Maple and SageMath are. libore must leave both alone. */
#include <assert.h>
#include <gmp.h>
#include <ore.h>
#include <stdlib.h>
#include <string.h>

static long calls;

static void *allocate(size_t size) { return calls++, malloc(size); }
static void *reallocate(void *block, size_t old, size_t size) { return (void)old, calls++, realloc(block, size); }
static void release(void *block, size_t size) { (void)size, calls++, free(block); }

int main(void) {
    mp_set_memory_functions(allocate, reallocate, release);

    ore_ring *ring = ore_ring_parse("QQ(t)[D; differential]");
    ore_result *popov = ore_popov(ore_matrix_parse(ring, "[[3^1000*D + 3^3000*t]]", NULL), NULL);
    const char *text = ore_result_text(popov, ORE_FORMAT_JSON);
    /* A panic, a cancel and a limit all unwind, so that must work however libore was linked. */
    ore_options *hurried = ore_options_new();
    ore_options_set_time_limit(hurried, 1e-9);
    assert(!ore_matrix_parse(ring, "[[D]]", hurried) && strstr(ore_last_message(), "time limit"));
    assert(calls == 0);

    mpz_t power;
    mpz_init(power);
    mpz_ui_pow_ui(power, 3, 2000);
    assert(strstr(text, mpz_get_str(NULL, 10, power)) && calls > 0);
    return 0;
}
