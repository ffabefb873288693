"""The program and the library that lie in the package, and the declarations of <lintex/lintex.h>."""

import ctypes
import functools
import os
from ctypes import POINTER, c_char_p, c_int, c_size_t, c_void_p

_FOLDER = os.path.join(os.path.dirname(os.path.abspath(__file__)), "native")
PROGRAM = os.path.join(_FOLDER, "bin", "lintex.exe" if os.name == "nt" else "lintex")
_LIBRARY = os.path.join(_FOLDER, *(("bin", "liblintex.dll") if os.name == "nt" else ("lib", "liblintex.so.1")))

OK, FAILED, USAGE_ERROR, CANCELLED = range(4)
SAMPLES = {"B": 0, "H": 1, "e": 2, "f": 3}  # By the letters of the module struct.

ProgressFunction = ctypes.CFUNCTYPE(None, c_void_p, c_char_p, c_size_t, c_size_t)


@functools.lru_cache(maxsize=None)
def library() -> ctypes.CDLL:
    loaded = ctypes.CDLL(_LIBRARY)

    def declare(name: str, result: object, *parameters: object) -> None:
        function = getattr(loaded, "lintex_" + name)
        function.restype, function.argtypes = result, parameters

    declare("job_new", c_void_p)
    declare("job_free", None, c_void_p)
    declare("job_set", c_int, c_void_p, c_char_p, c_char_p)
    declare("job_add_input", c_int, c_void_p, c_char_p)
    declare("job_add_image", c_int, c_void_p, c_char_p, c_char_p, c_size_t)
    declare("job_add_pixels", c_int, c_void_p, c_char_p, c_char_p, c_size_t, c_size_t, c_size_t, c_int, c_int)
    declare("job_set_progress", None, c_void_p, ProgressFunction, c_void_p)
    declare("job_cancel", None, c_void_p)
    for operation in ("convert", "inspect", "check", "cook"):
        declare(operation, c_int, c_void_p)
    declare("job_report", c_char_p, c_void_p)
    declare("job_output", c_void_p, c_void_p, POINTER(c_size_t))
    declare("job_error", c_char_p, c_void_p)
    return loaded
