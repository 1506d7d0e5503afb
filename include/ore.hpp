// libore for C++17: owning wrappers of the handles of ore.h, which documents every function. Failures throw.
// SPDX-License-Identifier: LGPL-3.0-or-later

#ifndef ORE_HPP
#define ORE_HPP

#include <chrono>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "ore.h"

namespace ore {

using Integers = std::vector<int64_t>;

/// A failure, with its status (ORE_BAD_INPUT and so on).
class Error : public std::runtime_error {
public:
    Error(int32_t status, const char *message) : std::runtime_error(message), status_(status) {}
    int32_t status() const noexcept { return status_; }

private:
    int32_t status_;
};

/// The value that a function of ore.h has just returned; throws if it failed.
template <class T> T checked(T value) {
    if (ore_last_status() != ORE_OK) throw Error(ore_last_status(), ore_last_message());
    return value;
}

namespace detail {

/// Takes a handle over. Copies share it.
template <class T, int32_t (*free)(T *)> class Shared {
public:
    explicit Shared(T *handle) : handle_(handle ? handle : checked(handle), free) {}
    /// The handle, for the functions of ore.h.
    T *get() const noexcept { return handle_.get(); }

private:
    std::shared_ptr<T> handle_;
};

} // namespace detail

/// How to read, compute and print. The setters chain, and a copy is independent.
class Options {
public:
    Options() : handle_(ore_options_new()) {}
    Options(const Options &other) : handle_(ore_options_copy(other.get())) {}
    Options &operator=(const Options &other) {
        handle_ = Options(other).handle_;
        return *this;
    }
    ore_options *get() const noexcept { return handle_.get(); }

    Options &background(bool on = true) { return set(ore_options_set_background, on); }
    Options &threads(int32_t threads) { return set(ore_options_set_threads, threads); }
    Options &time_limit(double seconds) { return set(ore_options_set_time_limit, seconds); }
    Options &memory_limit(int64_t bytes) { return set(ore_options_set_memory_limit, bytes); }
    Options &method(int32_t method) { return set(ore_options_set_method, method); }
    Options &certify(bool on = true) { return set(ore_options_set_certify, on); }
    Options &primitive(bool on = true) { return set(ore_options_set_primitive, on); }
    Options &products(int32_t products) { return set(ore_options_set_products, products); }
    Options &seed(int64_t seed) { return set(ore_options_set_seed, seed); }
    Options &portable(bool on = true) { return set(ore_options_set_portable, on); }
    Options &checkpoint(const std::string &folder) { return set(ore_options_set_checkpoint, folder.c_str()); }
    Options &shifts(const Integers &list) { return set(ore_options_set_shifts, list); }
    Options &transformation(bool on = true) { return set(ore_options_set_transformation, on); }
    Options &columns(bool on = true) { return set(ore_options_set_columns, on); }
    Options &order(const Integers &list) { return set(ore_options_set_order, list); }
    Options &degree_type(const Integers &list) { return set(ore_options_set_degree_type, list); }
    Options &cofactors(bool on = true) { return set(ore_options_set_cofactors, on); }
    Options &claim(int32_t task) { return set(ore_options_set_claim, task); }
    Options &end(int32_t end) { return set(ore_options_set_end, end); }
    Options &one_step(bool on = true) { return set(ore_options_set_one_step, on); }
    Options &kind(int32_t kind) { return set(ore_options_set_kind, kind); }
    Options &terms(int64_t terms) { return set(ore_options_set_terms, terms); }
    Options &skip(int64_t skip) { return set(ore_options_set_skip, skip); }
    Options &point(const std::string &point) { return set(ore_options_set_point, point.c_str()); }
    Options &start(int64_t start) { return set(ore_options_set_start, start); }
    Options &unknown(int64_t unknown) { return set(ore_options_set_unknown, unknown); }
    Options &first_order(bool on = true) { return set(ore_options_set_first_order, on); }

private:
    template <class Setter, class T> Options &set(Setter setter, T value) {
        checked(setter(get(), value));
        return *this;
    }
    template <class Setter> Options &set(Setter setter, const Integers &list) {
        checked(setter(get(), list.data(), static_cast<int64_t>(list.size())));
        return *this;
    }

    detail::Shared<ore_options, ore_options_free> handle_;
};

/// A ring of Ore polynomials.
class Ring : public detail::Shared<ore_ring, ore_ring_free> {
public:
    using Shared::Shared;
    explicit Ring(const std::string &description) : Shared(ore_ring_parse(description.c_str())) {}
    std::string text() const { return checked(ore_ring_text(get())); }
    bool operator==(const Ring &other) const { return checked(ore_ring_equal(get(), other.get())); }
    bool operator!=(const Ring &other) const { return !(*this == other); }
};

/// A matrix of Ore polynomials. It never changes, and copying it is cheap.
class Matrix : public detail::Shared<ore_matrix, ore_matrix_free> {
public:
    using Shared::Shared;
    Matrix(const Ring &ring, std::string_view text, const Options &options = {});
    Ring ring() const { return Ring(ore_matrix_ring(get())); }
    int64_t rows() const { return checked(ore_matrix_rows(get())); }
    int64_t columns() const { return checked(ore_matrix_columns(get())); }
    Matrix entry(int64_t row, int64_t column) const { return Matrix(ore_matrix_entry(get(), row, column)); }
    std::string text(int32_t format = ORE_FORMAT_TEXT) const { return checked(ore_matrix_text(get(), format)); }
    bool operator==(const Matrix &other) const { return checked(ore_matrix_equal(get(), other.get())); }
    bool operator!=(const Matrix &other) const { return !(*this == other); }
};

/// An answer, or its job. Reading a part waits for the job, and destroying the last copy cancels it.
class Result : public detail::Shared<ore_result, ore_result_free> {
public:
    /// Throws if the work has failed already.
    explicit Result(ore_result *handle) : Shared(handle) { wait(std::chrono::milliseconds(0)); }

    /// Whether the work has ended within this time. Throws if it has failed.
    bool wait(std::chrono::milliseconds time) const {
        const int32_t status = ore_result_wait(get(), time.count());
        if (status != ORE_OK && status != ORE_RUNNING) throw Error(status, checked(ore_result_message(get())));
        return status == ORE_OK;
    }
    void cancel() { checked(ore_result_cancel(get())); }
    double progress() const { return checked(ore_result_progress(get())); }
    std::string phase() const { return checked(ore_result_phase(get())); }

    int32_t method() const { return checked(ore_result_method(ended())); }
    bool is_proved() const { return checked(ore_result_is_proved(ended())); }
    bool holds() const { return integer(ORE_PART_HOLDS); }
    int64_t count(int32_t part) const { return checked(ore_result_count(ended(), part)); }
    Matrix matrix(int32_t part = ORE_PART_MAIN, int64_t index = 0) const {
        return Matrix(ore_result_matrix_at(ended(), part, index));
    }
    int64_t integer(int32_t part = ORE_PART_MAIN) const { return checked(ore_result_integer(ended(), part)); }
    Integers integers(int32_t part) const {
        Integers list(static_cast<size_t>(count(part)));
        checked(ore_result_integers(get(), part, list.data(), static_cast<int64_t>(list.size())));
        return list;
    }
    std::string string(int32_t part) const { return checked(ore_result_string(ended(), part)); }
    std::string text(int32_t format = ORE_FORMAT_TEXT) const { return checked(ore_result_text(ended(), format)); }

private:
    ore_result *ended() const {
        wait(std::chrono::milliseconds(-1));
        return get();
    }
};

inline Matrix::Matrix(const Ring &ring, std::string_view text, const Options &options)
    : Matrix(Result(ore_parse(ring.get(), text.data(), static_cast<int64_t>(text.size()), options.get())).matrix()) {}

/// Does a task (ORE_TASK_*) on any number of matrices.
inline Result run(int32_t task, const std::vector<Matrix> &inputs, const Options &options = {}) {
    std::vector<ore_matrix *> handles;
    for (const Matrix &input : inputs) handles.push_back(input.get());
    return Result(ore_run(task, handles.data(), static_cast<int64_t>(handles.size()), options.get()));
}

inline Result verify(const std::vector<Matrix> &inputs, const Options &options) {
    return run(ORE_TASK_VERIFY, inputs, options);
}

inline Result unroll(const Matrix &f, const Matrix &initial, const Options &options = {}) {
    return run(ORE_TASK_UNROLL, {f, initial}, options);
}

inline Result unroll(const Matrix &f, const Matrix &initial, const Matrix &rhs, const Options &options = {}) {
    return run(ORE_TASK_UNROLL, {f, initial, rhs}, options);
}

// The other tasks, under the names of ore.h: ore::popov(f, options), ore::lclm(a, b) and so on.
#define ORE_UNARY(task) \
    inline Result task(const Matrix &f, const Options &options = {}) { \
        return Result(ore_##task(f.get(), options.get())); \
    }
#define ORE_BINARY(task) \
    inline Result task(const Matrix &a, const Matrix &b, const Options &options = {}) { \
        return Result(ore_##task(a.get(), b.get(), options.get())); \
    }
#define ORE_WITH_OPTIONAL_RHS(task) \
    ORE_BINARY(task) \
    inline Result task(const Matrix &f, const Options &options = {}) { \
        return Result(ore_##task(f.get(), nullptr, options.get())); \
    }

ORE_UNARY(ffreduce)
ORE_UNARY(rank)
ORE_UNARY(nullspace)
ORE_UNARY(popov)
ORE_UNARY(weak_popov)
ORE_UNARY(row_reduce)
ORE_UNARY(hermite)
ORE_UNARY(rank_profile)
ORE_UNARY(order_basis)
ORE_UNARY(is_popov)
ORE_UNARY(is_weak_popov)
ORE_UNARY(is_reduced)
ORE_UNARY(is_hermite)
ORE_UNARY(is_unimodular)
ORE_UNARY(leading_matrix)
ORE_UNARY(adjoint)
ORE_UNARY(inverse)
ORE_UNARY(full_rank_decomposition)
ORE_UNARY(determinant)
ORE_UNARY(determinant_degree)
ORE_UNARY(first_order)
ORE_UNARY(dimension)
ORE_UNARY(uncouple)

ORE_BINARY(gcrd)
ORE_BINARY(lclm)
ORE_BINARY(gcld)
ORE_BINARY(lcrm)
ORE_BINARY(are_coprime)
ORE_BINARY(add)
ORE_BINARY(subtract)
ORE_BINARY(multiply)
ORE_BINARY(right_divide)
ORE_BINARY(left_divide)
ORE_BINARY(reduce)
ORE_BINARY(solve)
ORE_BINARY(apply)
ORE_BINARY(subresultants)
ORE_BINARY(lift_solve)

ORE_WITH_OPTIONAL_RHS(eg)
ORE_WITH_OPTIONAL_RHS(desingularize)
ORE_WITH_OPTIONAL_RHS(solutions)
ORE_WITH_OPTIONAL_RHS(universal_denominator)
ORE_WITH_OPTIONAL_RHS(degree_bound)

#undef ORE_UNARY
#undef ORE_BINARY
#undef ORE_WITH_OPTIONAL_RHS

inline Matrix operator+(const Matrix &a, const Matrix &b) { return add(a, b).matrix(); }
inline Matrix operator-(const Matrix &a, const Matrix &b) { return subtract(a, b).matrix(); }
inline Matrix operator*(const Matrix &a, const Matrix &b) { return multiply(a, b).matrix(); }

} // namespace ore

#endif // ORE_HPP
