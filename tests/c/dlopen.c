/* Loads and closes the library that the argument names a hundred times, as a host with plug-ins does. */
#include <assert.h>
#include <dlfcn.h>
#include <ore.h>
#include <stddef.h>

#define CALL(function) ((__typeof__(function) *)dlsym(library, #function))

int main(int argc, char **argv) {
    assert(argc == 2);
    for (int round = 0; round < 100; round++) {
        void *library = dlopen(argv[1], RTLD_NOW | RTLD_LOCAL);
        assert(library && !dlsym(library, "__gmpz_init"));
        /* The job of the round before was left running when the library was closed. */
        assert(CALL(ore_free_owned)("plug-in") == (round ? 6 : 0));
        ore_ring *ring = CALL(ore_ring_parse_owned)("QQ(n)[S; shift]", "plug-in");
        ore_matrix *f = CALL(ore_matrix_parse)(ring, "[[S - n - 1]]", NULL),
                   *one = CALL(ore_matrix_parse)(ring, "[[1]]", NULL);
        assert(CALL(ore_result_integer)(CALL(ore_rank)(f, NULL), ORE_PART_RANK) == 1);
        ore_options *options = CALL(ore_options_new_owned)("plug-in");
        assert(!CALL(ore_options_set_background)(options, 1) && !CALL(ore_options_set_skip)(options, 5000000));
        assert(CALL(ore_result_status)(CALL(ore_unroll)(f, one, NULL, options)) == ORE_RUNNING);
        if (round == 99) assert(CALL(ore_free_owned)("plug-in") == 6);
        assert(dlclose(library) == 0);
    }
    return 0;
}
