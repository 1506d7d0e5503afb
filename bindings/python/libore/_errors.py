"""One exception for each status of the library."""


class OreError(Exception):
    """A failure of libore. Its message names the cause."""


class NoSuchObjectError(OreError, ArithmeticError):
    """The object asked for does not exist, such as the inverse of a matrix that has none."""


class BadInputError(OreError, ValueError):
    """The input is wrong."""


class LimitError(OreError):
    """A limit of size, nesting, time or memory was reached."""


class UnsupportedError(OreError, NotImplementedError):
    """The method or the task does not apply to this ring or shape, or libore has no such ring."""


class CancelledError(OreError):
    """The library cancelled the computation, as it does in the child of a fork."""


class InternalError(OreError):
    """A fault in libore. The process is unharmed, and other calls still work."""


BY_STATUS: dict[int, type[OreError]] = {
    1: NoSuchObjectError,
    2: BadInputError,
    3: LimitError,
    4: UnsupportedError,
    5: CancelledError,
}


def error(status: int, message: str) -> OreError:
    return BY_STATUS.get(status, InternalError)(message)
