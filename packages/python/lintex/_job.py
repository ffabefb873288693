"""One lintex_job of the C interface."""

import contextlib
import ctypes
import json
import os
import queue
import sys
import threading
import weakref
from typing import TYPE_CHECKING, Any, Callable, Iterable, List, Mapping, Optional, Sequence, Tuple, Union

from . import _native
from ._types import Error, FileReport, Report, UsageError

if TYPE_CHECKING:
    from typing import Protocol

    class _Array(Protocol):
        @property
        def shape(self) -> Tuple[int, ...]: ...


Path = Union[str, "os.PathLike[str]"]
Value = Union[None, bool, int, float, Path, Sequence[str]]
Image = Union[bytes, bytearray, memoryview, "_Array"]
Progress = Callable[[FileReport, int, int], object]

# On Windows, only a wait that ends lets Ctrl-C through.
_WAIT_SECONDS = 0.1


def _encode(value: object) -> bytes:
    text = os.fsdecode(value) if isinstance(value, (bytes, os.PathLike)) else str(value)
    if "\0" in text:
        raise UsageError(f"{text!r} holds a null character")
    return text.encode("utf-8", sys.getfilesystemencodeerrors())


class Job:
    def __init__(self, options: Mapping[str, Value]) -> None:
        self._library = _native.library()
        self._handle = self._library.lintex_job_new()
        if not self._handle:
            raise MemoryError
        # Not at exit, when a run that was given up on may still use it.
        weakref.finalize(self, self._library.lintex_job_free, self._handle).atexit = False
        for name, value in options.items():
            self._set(name.replace("_", "-"), value)

    def add_inputs(self, inputs: Union[Path, Iterable[Path]]) -> "Job":
        for path in [inputs] if isinstance(inputs, (str, bytes, os.PathLike)) else inputs:
            self._call("job_add_input", _encode(os.fspath(path)))
        return self

    def add_image(self, name: str, image: Any) -> None:
        try:
            view = memoryview(image)
        except TypeError:
            raise TypeError(f"cook takes bytes or an array, not {type(image).__name__}") from None
        if view.ndim == 1 and view.itemsize == 1:
            return self._call("job_add_image", _encode(name), image if isinstance(image, bytes) else view.tobytes(), view.nbytes)
        if view.ndim not in (2, 3) or view.shape is None:
            raise UsageError(f"{name}: the shape {view.shape} is neither (height, width) nor (height, width, channels)")
        letter = view.format.lstrip("@=<" if sys.byteorder == "little" else "@=>")
        if letter == "d" and hasattr(image, "astype"):
            return self.add_image(name, image.astype("float32"))
        if letter not in _native.SAMPLES:
            kind = getattr(image, "dtype", view.format)
            raise UsageError(f"{name}: the type {kind} is not uint8, uint16 or a float in the machine's byte order")
        height, width, channels = (*view.shape, 1)[:3]
        self._call("job_add_pixels", _encode(name), view.tobytes(), width, height, 0, channels, _native.SAMPLES[letter])

    def run(self, operation: str, progress: Optional[Progress] = None) -> Report:
        status = self._run_interruptibly(getattr(self._library, "lintex_" + operation), progress)
        text = self._library.lintex_job_report(self._handle)
        if text is None:
            raise self._error(status)
        report = Report(json.loads(text))
        if status != _native.OK:
            report.error = str(self._error(status))
        return report

    def output(self) -> bytes:
        size = ctypes.c_size_t()
        address = self._library.lintex_job_output(self._handle, ctypes.byref(size))
        return bytes((ctypes.c_char * size.value).from_address(address))  # string_at stops at 2 GiB.

    def _set(self, name: str, value: Value) -> None:
        if isinstance(value, bool):
            self._call("job_set", _encode(name), None)  # Only a switch takes that, so cache=False names no folder.
            self._call("job_set", _encode(name), b"true" if value else b"false")
        elif isinstance(value, (list, tuple, set, frozenset)):
            words = [_encode(each) for each in value]
            # Only a glob can hold a comma.
            for word in words if name == "exclude" or not words else [b",".join(words)]:
                self._call("job_set", _encode(name), word)
        elif value is not None:
            self._call("job_set", _encode(name), _encode(value))

    def _call(self, function: str, *arguments: object) -> None:
        status = getattr(self._library, "lintex_" + function)(self._handle, *arguments)
        if status != _native.OK:
            raise self._error(status)

    def _error(self, status: int) -> Error:
        kind = UsageError if status == _native.USAGE_ERROR else Error
        return kind(self._library.lintex_job_error(self._handle).decode())

    def _run_interruptibly(self, function: Callable[[int], int], progress: Optional[Progress]) -> int:
        """Python sees no signal during a call into C, so another thread makes the call."""
        events: "queue.Queue[Optional[Tuple[bytes, int, int]]]" = queue.Queue()
        statuses: List[int] = []

        def work() -> None:
            on_file = _native.ProgressFunction(lambda _, file, done, total: events.put((file, done, total)))
            if progress is not None:
                self._library.lintex_job_set_progress(self._handle, on_file, None)
            statuses.append(function(self._handle))
            events.put(None)

        worker = threading.Thread(target=work, name="lintex", daemon=True)
        try:
            worker.start()
            while True:
                try:
                    event = events.get(timeout=_WAIT_SECONDS)
                except queue.Empty:
                    continue
                if event is None:
                    return statuses[0]
                if progress is not None:
                    progress(json.loads(event[0]), event[1], event[2])
        except BaseException:
            self._library.lintex_job_cancel(self._handle)
            while worker.is_alive() and not statuses:  # A second Ctrl-C ends the wait.
                with contextlib.suppress(queue.Empty):
                    events.get(timeout=_WAIT_SECONDS)
            raise
