#include <ore.hpp>

int main() {
    const ore::Ring ring("QQ(n)[S; shift]");
    const ore::Matrix a(ring, "[[S - 1]]"), b(ring, "[[S - 2]]");
    return ore::lclm(a, b).matrix() == a * b ? 0 : 1;
}
