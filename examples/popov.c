/* y'' + t*y + z' = 0 and t*y' + (t + 1)*z = 0 hide a system of first order, which the Popov form reveals. */
#include <ore.h>
#include <stdio.h>

int main(void) {
    ore_ring *ring = ore_ring_parse("QQ(t)[D; differential]");
    ore_matrix *f = ore_matrix_parse(ring, "[[D^2 + t, D], [t*D, t + 1]]", NULL);
    ore_result *popov = ore_popov(f, NULL); /* NULL: the default options */
    int status = ore_result_status(popov);
    puts(status == ORE_OK ? ore_result_text(popov, ORE_FORMAT_TEXT) : ore_result_message(popov));
    ore_result_free(popov);
    ore_matrix_free(f);
    ore_ring_free(ring);
    return status;
}
