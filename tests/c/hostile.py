"""Prints a C program that calls every function of a header with one hostile argument at a time.

Each such call must be refused, and not for the reason that the call with sound arguments is, if it is.
A parameter that the tables below do not know stops the generator, so that no new function escapes.
"""

import sys
from collections.abc import Iterator
from pathlib import Path

from header import Function, functions

KINDS = ["ore_ring", "ore_matrix", "ore_options", "ore_result"]
INVENTED = ["1", "0xdeadbeef", "UINTPTR_MAX", "(uintptr_t)&integers"]
NEGATIVE = ["-1", "INT64_MIN"]
HUGE = ["INT64_MAX", "(int64_t)1 << 40"]

# By type, or by type and name: a sound value, and the hostile ones.
VALUES = {
    "int32_t": ("1", ["-1", "9999", "INT32_MIN", "INT32_MAX"]),
    "int32_t part": ("ORE_PART_MAIN", ["-1", "9999", "INT32_MIN", "INT32_MAX"]),
    "double": ("1", ["-1", "NAN", "-INFINITY"]),
    "int64_t": ("0", NEGATIVE + HUGE),
    "int64_t count": ("1", NEGATIVE + HUGE),
    "int64_t rows": ("1", NEGATIVE + HUGE),
    "int64_t columns": ("1", NEGATIVE + HUGE),
    "int64_t length": ("5", NEGATIVE + HUGE),
    "int64_t terms_length": ("5", NEGATIVE + HUGE),
    "int64_t monomials_length": ("3", NEGATIVE + HUGE),
    "int64_t bytes_length": ("1", NEGATIVE + HUGE),
    "int64_t problem_length": ("problem_length", NEGATIVE + HUGE),
    "int64_t shares_length": ("1", NEGATIVE + HUGE),
    "const uint8_t * problem": ("problem", ["NULL", "bytes"]),
    "const int64_t * sizes": ("((int64_t[]){1})", ["NULL", *(f"((int64_t[]){{{n}}})" for n in [0, *NEGATIVE, *HUGE])]),
    "const char * description": ("DIFFERENTIAL", ["NULL", '""', r'"QQ[\xff]"']),
    "const char * text": ('"[[D]]"', ["NULL", r'"[[\xff]]"']),
    "const char * owner": ('"test"', ["NULL", '""', r'"\xc3\x28"']),
    "const char * name": ('"rank"', ["NULL", '""', r'"\xff"']),
    "const char * point": ('"1/2"', ["NULL", r'"\xff"']),
    "const char * folder": ('""', ["NULL"]),
    "const int64_t *": ("integers", ["NULL", "(void *)((char *)integers + 1)"]),
    "const int64_t * terms": ("((int64_t[]){0, 0, 1, 1, 0})", ["NULL", "(void *)((char *)integers + 1)"]),
    "const uint8_t *": ("bytes", ["NULL"]),
    "int64_t *": ("integers", ["NULL", "(void *)((char *)integers + 1)"]),
    "uint8_t *": ("bytes", ["NULL"]),
    "char *": ("(char *)bytes", ["NULL"]),
}
# Numbers for which some of the extremes are allowed: those must only do no harm.
ALLOWED = {
    "capacity": HUGE,
    "milliseconds": NEGATIVE + HUGE,
    "seed": NEGATIVE + HUGE,
    "start": NEGATIVE + HUGE,
    **dict.fromkeys(["bytes", "terms", "skip", "unknown"], HUGE),
}
# The work whose result a function can read.
RESULTS = {
    "ore_result_integer": "ore_rank(f, NULL)",
    "ore_result_string": "ore_print(f, ORE_FORMAT_TEXT, NULL)",
    "ore_result_bytes": "ore_print(f, ORE_FORMAT_TEXT, NULL)",
}

PRELUDE = r"""#include "check.h"

#include <math.h>

static int64_t integers[4096];
static int64_t problem_length;
static uint8_t bytes[4096], problem[4096];
static ore_matrix *f;
static char sound_message[4096];

/* A live handle of each kind, and a freed one. */
static void *live[4], *freed[4];

static void renew(ore_result *(*work)(void)) {
    for (int round = 0; round < 2; round++) {
        memcpy(freed, live, sizeof live);
        ore_free_owned("test");
        live[0] = ring(DIFFERENTIAL), live[1] = f = matrix(live[0], "[[t*D - 1]]");
        live[2] = options(), live[3] = work();
    }
    problem_length = ore_result_bytes(ore_describe(ORE_TASK_RANK, &f, 1, NULL), ORE_PART_MAIN, problem, sizeof problem);
    CHECK(problem_length > 0);
}

/* Whether the last call left a message of its own. A result that it returned must tell the same. */
static int was_refused(ore_result *result) {
    char message[sizeof sound_message];
    int32_t status = ore_last_status();
    snprintf(message, sizeof message, "%s", ore_last_message());
    if (result) CHECK(ore_result_status(result) == status && !strcmp(ore_result_message(result), message));
    return (status == ORE_BAD_INPUT || status == ORE_LIMIT) && *message && strcmp(message, sound_message);
}

static int result_was_refused(ore_result *result) { return result && was_refused(result) && !ore_result_free(result); }
"""


def bad_handles(kind: str) -> list[str]:
    own = KINDS.index(kind)
    invented = [f"(void *)({number})" for number in [*INVENTED, f"(uintptr_t)live[{own}] + 1"]]
    return ["NULL", f"freed[{own}]", *invented, *(f"live[{other}]" for other in range(4) if other != own)]


def values(function: Function, kind: str, name: str) -> tuple[str, list[str], list[str]]:
    """A sound value, those that must be refused, and extreme ones that are allowed."""
    if kind == "ore_matrix *const *":
        lists = [f"((ore_matrix *[]){{{handle}}})" for handle in bad_handles("ore_matrix")]
        return "((ore_matrix *[]){f})", ["NULL", *lists], []
    if (handle := kind.removeprefix("const ").removesuffix(" *")) in KINDS:
        defaults = kind == "const ore_options *" and function.name != "ore_options_copy"
        allowed = ["NULL"] if defaults or name == "rhs" or function.name.endswith("_free") else []
        return f"live[{KINDS.index(handle)}]", [bad for bad in bad_handles(handle) if bad not in allowed], allowed
    sound, hostile = VALUES.get(f"{kind} {name}") or VALUES[kind]
    allowed = ALLOWED.get(name, []) if kind == "int64_t" else []
    return "4096" if name == "capacity" else sound, [bad for bad in hostile if bad not in allowed], allowed


def refusal(function: Function, call: str) -> str:
    if function.result == "ore_result *":
        return f"result_was_refused({call})"
    failed = {"const char *": f'!strcmp({call}, "")', "int32_t": f"{call} != ORE_OK"}.get(function.result)
    failed = failed or (f"!{call}" if function.result.endswith("*") else f"{call} == -1")
    return f"{failed} && was_refused(NULL)"


def test(function: Function) -> Iterator[str]:
    table = [values(function, *parameter) for parameter in function.parameters]

    def call(changed: int = -1, value: str = "") -> str:
        return f"{function.name}({', '.join(value if i == changed else row[0] for i, row in enumerate(table))})"

    def harmless(call: str) -> str:
        made = function.result.removesuffix(" *")
        return f"{made}_free({call});" if made in KINDS else f"{call};"

    work = next((work for name, work in RESULTS.items() if function.name.startswith(name)), "ore_popov(f, NULL)")
    yield f"static ore_result *work_for_{function.name}(void) {{ return {work}; }}"
    yield f"static void test_{function.name}(void) {{"
    yield f"    renew(work_for_{function.name});"
    yield f"    {harmless(call())} CHECK(ore_last_status() != ORE_INTERNAL);"
    yield '    snprintf(sound_message, sizeof sound_message, "%s", ore_last_message());'
    yield f"    renew(work_for_{function.name});"
    for index, (_, hostile, _) in enumerate(table):
        yield from (f"    CHECK({refusal(function, call(index, value))});" for value in hostile)
    for index, (_, _, allowed) in enumerate(table):
        for value in allowed:
            yield f"    ore_count_handles(); {harmless(call(index, value))}"
            yield "    CHECK(ore_last_status() == ORE_OK || !strcmp(ore_last_message(), sound_message));"
    yield "}"


def main() -> None:
    exports = functions(Path(sys.argv[1]))
    print(PRELUDE, *(line for function in exports for line in test(function)), sep="\n")
    print("int main(void) {", *(f"    test_{function.name}();" for function in exports), sep="\n")
    print("    CHECK(gives(ore_popov(matrix(ring(DIFFERENTIAL), SMALL), NULL), SMALL_FORM));\n    return finish();\n}")


if __name__ == "__main__":
    main()
