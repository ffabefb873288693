"""Conditions textures for game and render pipelines.

An option is a flag of the program, with _ for -: `max_size=1024` is `--max-size 1024`, and `strict=True` is `--strict`.
A flag that takes several values takes a list. An option that is None is left out.
"""

from typing import Iterable, Mapping, Optional, Union

from ._job import Image, Job, Path, Progress, Value
from ._types import Cooked, Error, FileReport, Finding, Report, UsageError
from ._version import __version__

__all__ = [
    "Cooked", "Error", "FileReport", "Finding", "Report", "UsageError", "__version__", "check", "convert", "cook", "inspect",
]

Inputs = Union[Path, Iterable[Path]]


def convert(inputs: Inputs, output: Path, *, progress: Optional[Progress] = None, **options: Value) -> Report:
    """Converts images, folders and models into a folder, or one texture or model into a file.

    A file that fails is in the report, and the others are still done: see `Report.raise_if_failed`.
    `progress(file, done, total)` is called as each file ends, on the caller's thread. If it raises, or on Ctrl-C, the
    files that are begun are finished and the exception goes on to the caller.
    """
    return Job(dict(options, output=output)).add_inputs(inputs).run("convert", progress)


def inspect(inputs: Inputs, output: Optional[Path] = None, *, progress: Optional[Progress] = None, **options: Value) -> Report:
    """Reports what each file is and what `convert` would do, and writes nothing."""
    return Job(dict(options, output=output)).add_inputs(inputs).run("inspect", progress)


def check(inputs: Inputs, *, progress: Optional[Progress] = None, **options: Value) -> Report:
    """Finds faults in sources and cooked textures. An error fails the report, and with `strict=True` so does a warning."""
    return Job(options).add_inputs(inputs).run("check", progress)


def cook(image: Union[Image, Mapping[str, Image]], name: str = "image", **options: Value) -> Cooked:
    """Makes one texture in memory, or raises `Error`. It looks at no folder, rules file or material.

    `image` is the bytes of an image file, or an array of the shape (height, width) or (height, width, 1 to 4) whose type
    is uint8, uint16 or a float. Integer color is taken as sRGB and floats as linear, unless an option says otherwise.
    `name` counts toward the role, as a file's does. Faces, layers and the images that options name come as a
    dictionary by their names.
    """
    job = Job(options)
    for each_name, each in image.items() if isinstance(image, Mapping) else [(name, image)]:
        job.add_image(each_name, each)
    report = job.run("cook").raise_if_failed()
    return Cooked(job.output(), report.files[0])
