"""What the functions return and raise."""

import builtins
import sys
from typing import Any, Dict, List, NamedTuple, Optional

if sys.version_info >= (3, 8):
    from typing import TypedDict
else:
    TypedDict = dict


class Error(Exception):
    """Something failed. `report` is set if the job got far enough to have one."""

    report: Optional["Report"] = None


class UsageError(Error, ValueError):
    """An argument, an option or a rules file cannot be understood. Nothing was written."""


class Finding(TypedDict):
    code: str
    level: str
    message: str
    count: int
    fix: Optional[str]
    cause: Optional[str]
    group_fix: Optional[str]


class FileReport(TypedDict):
    """One entry of the JSON report. That of a model which is written also has the key "model"."""

    input: str
    output: Optional[str]
    status: str
    role: Optional[str]
    confidence: Optional[str]
    reason: Optional[str]
    input_transfer: Optional[str]
    output_transfer: Optional[str]
    format: Optional[str]
    width: int
    height: int
    levels: int
    psnr: Optional[float]
    mean_angle: Optional[float]
    findings: List[Finding]
    error: Optional[str]
    stored: Optional[Dict[str, Any]]
    alpha: Optional[Dict[str, Any]]
    sampling: Optional[Dict[str, Any]]
    normal_layout: Optional[str]
    channels: Optional[List[str]]
    bytes: int
    gpu_bytes: int
    visible_psnr: Optional[float]
    target: Optional[str]


class Report(Dict[str, Any]):
    """The program's JSON report, as a dictionary."""

    error: Optional[str] = None  # Set where the program would exit with 1.

    @property
    def files(self) -> List[FileReport]:
        files: List[FileReport] = self["files"]
        return files

    @property
    def ok(self) -> bool:
        return self.error is None

    def raise_if_failed(self) -> "Report":
        """Raises `Error` unless the report is `ok`, and else returns it."""
        if self.ok:
            return self
        error = Error(self.error)
        error.report = self
        raise error


class Cooked(NamedTuple):
    bytes: builtins.bytes  # The file that `convert` would write.
    report: FileReport
