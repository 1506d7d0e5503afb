"""Runs a subset of Maple's language, with `define_external` going to the real library through ctypes.

It follows Maple's documentation, not Maple itself. Where it is unsure what Maple would do, it raises `Fault`.
"""

from .interpreter import Session
from .values import Fault, MapleError, Stop

__all__ = ["Fault", "MapleError", "Session", "Stop"]
