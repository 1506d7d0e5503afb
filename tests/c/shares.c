/* A problem as bytes, its shares, and their merging. */
#include "check.h"

static uint8_t problem[1 << 16], shares[1 << 22];
static int64_t sizes[256], length, count;

static void add_share(const ore_result *share) {
    CHECK(ore_result_value_type(share, ORE_PART_MAIN) == ORE_VALUE_BYTES && count < LENGTH(sizes));
    length += sizes[count++] = ore_result_bytes(share, ORE_PART_MAIN, shares + length, LENGTH(shares) - length);
    CHECK(length <= LENGTH(shares));
}

int main(void) {
    ore_matrix *f = matrix(ring(DIFFERENTIAL), "[[D^2 + 3^90*t], [t*D - 5^40]]");
    ore_options *modular = options(), *background = in_background();
    ore_options_set_method(modular, ORE_METHOD_MODULAR);
    int64_t size =
        ore_result_bytes(ore_describe(ORE_TASK_NULLSPACE, &f, 1, modular), ORE_PART_MAIN, problem, LENGTH(problem));
    CHECK(size > 0 && size <= LENGTH(problem));

    ore_result *merged;
    int rounds = 0;
    while (ore_result_wait(merged = ore_merge(problem, size, shares, length, sizes, count, background), -1) ==
           ORE_INCOMPLETE) {
        CHECK(!ore_result_matrix(merged, ORE_PART_BASIS) && ore_last_status() == ORE_INCOMPLETE &&
              *ore_result_message(merged));
        int64_t wanted[64], many = ore_result_wanted(merged, wanted, LENGTH(wanted));
        CHECK(many > 0 && many <= LENGTH(wanted));
        for (int64_t i = 0; i < many; i++) {
            /* Each share comes twice, and the first time it is damaged. */
            ore_result *share = ore_share(problem, size, wanted[i], modular);
            add_share(share);
            shares[length - sizes[count - 1] / 2] ^= 1;
            add_share(share);
        }
        rounds++;
    }
    CHECK(rounds > 1 && ore_result_wanted(merged, NULL, 0) == 0);
    ore_options_set_method(modular, ORE_METHOD_DIRECT);
    CHECK(
        gives(merged, ore_matrix_text(ore_result_matrix(ore_nullspace(f, modular), ORE_PART_BASIS), ORE_FORMAT_JSON)));
    return finish();
}
