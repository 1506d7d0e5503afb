// The C++ wrappers own their handles, and turn failures into exceptions.
#include <cassert>
#include <ore.hpp>

template <class Work> static int32_t status_thrown_by(Work work) {
    try {
        work();
    } catch (const ore::Error &error) {
        assert(*error.what());
        return error.status();
    }
    return ORE_OK;
}

static void use() {
    const ore::Ring ring("QQ(t)[D; differential]");
    const ore::Matrix f(ring, "[[D + t, 1], [t*D^2 + t^2*D + 2*t, (t + 1)*D]]"), form(ring, "[[D + t, 1], [t, D]]");
    assert(f.ring() == ring && f.rows() == 2 && f.entry(0, 1) == ore::Matrix(ring, "[[1]]") && f + form - form == f);

    ore::Options plain, options = plain;
    options.transformation().certify().shifts({0, 0}).background();
    const ore::Result popov = ore::popov(f, options);
    assert(popov.matrix() == form && popov.matrix(ORE_PART_TRANSFORMATION) * f == form && popov.is_proved());
    assert(ore::popov(f, plain).count(ORE_PART_TRANSFORMATION) == 0);
    plain = options;
    assert(ore::popov(f, plain).count(ORE_PART_TRANSFORMATION) == 1);
    assert(ore::is_popov(form).holds() && !ore::is_popov(f).holds() && ore::rank(f).integer() == 2);
    assert(ore::leading_matrix(form).integers(ORE_PART_PIVOTS) == (ore::Integers{0, 1}));
    assert(ore::run(ORE_TASK_GCRD, {f, f, form}).matrix() == form);
    assert(ore::solutions(ore::Matrix(ring, "[[t*D - 2]]")).matrix() == ore::Matrix(ring, "[[t^2]]"));

    assert(status_thrown_by([] { ore::Ring("QQ("); }) == ORE_BAD_INPUT);
    assert(status_thrown_by([&] { ore::Matrix(ring, "[[y]]"); }) == ORE_BAD_INPUT);
    assert(status_thrown_by([&] { options.threads(-1); }) == ORE_BAD_INPUT);
    assert(status_thrown_by([&] { popov.matrix(ORE_PART_BASIS); }) == ORE_BAD_INPUT);
    assert(status_thrown_by([&] { ore::inverse(f); }) == ORE_NO_SUCH_OBJECT);
    assert(status_thrown_by([&] { ore::inverse(f, options).matrix(); }) == ORE_NO_SUCH_OBJECT);
}

int main() {
    use();
    assert(ore_count_handles() == 0);
}
