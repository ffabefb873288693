"""Tests of the module lintex, wherever it is installed. It needs the folder "assets" in the current one."""

import array
import concurrent.futures
import json
import multiprocessing
import os
import pathlib
import signal
import subprocess
import sys
import tempfile
import threading
import unittest

import lintex

try:
    import numpy
except ImportError:
    numpy = None

ASSETS = pathlib.Path("assets").resolve()
ALBEDO = ASSETS / "brick/brick_albedo.png"


def program(*arguments):
    return subprocess.run([sys.executable, "-m", "lintex", *map(str, arguments)], stdout=subprocess.PIPE, stderr=subprocess.PIPE)


def gray(code, side=4):
    return memoryview(bytes([code]) * side * side).cast("B", (side, side))


def through_reader(code):
    """Reading TIFF takes a reader program."""
    tiff = lintex.cook(gray(code, 64), role="data", container="tiff").bytes
    return {lintex.cook(tiff, role="data", mips="none").bytes[-1] for _ in range(10)}


class Module(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.out = pathlib.Path(folder.name)

    def test_reports_are_the_programs(self):
        report = lintex.inspect(ASSETS, max_size=16, dither_roles=["color", "ui"], exclude=["*_orm.*", "a,b"], role=None)
        wanted = program("inspect", ASSETS, "--max-size=16", "--dither-roles=color,ui", "--exclude=*_orm.*", "--json")
        self.assertEqual(report, json.loads(wanted.stdout))
        self.assertEqual(list(report.files[0]), list(lintex.FileReport.__annotations__))
        self.assertEqual(lintex.check([ASSETS]), json.loads(program("check", ASSETS, "--json").stdout))
        self.assertEqual(program("--wrong").returncode, 2)

    def test_convert_and_cook_give_the_programs_bytes(self):
        wanted = program("convert", ALBEDO, "-o", "-", "--zstd", "--format=bc1").stdout
        self.assertTrue(lintex.convert(str(ALBEDO), self.out / "стена.ktx2", zstd=True, format="bc1").ok)
        self.assertEqual((self.out / "стена.ktx2").read_bytes(), wanted)
        for image in (ALBEDO.read_bytes(), bytearray(ALBEDO.read_bytes())):
            self.assertEqual(lintex.cook(image, ALBEDO.name, zstd=True, format="bc1").bytes, wanted)

    def test_check_takes_an_engine(self):
        cooked = self.out / "wall.ktx2"
        self.assertTrue(lintex.convert(ALBEDO, cooked).ok)
        self.assertTrue(lintex.check(cooked).ok)
        self.assertFalse(lintex.check(cooked, engine="godot3").ok)

    def test_failures(self):
        report = lintex.convert([ALBEDO, "missing.png"], self.out)
        self.assertEqual([file["status"] for file in report.files], ["converted", "failed"])
        with self.assertRaisesRegex(lintex.Error, "missing.png") as caught:
            report.raise_if_failed()
        self.assertIs(caught.exception.report, report)
        self.assertRaisesRegex(lintex.Error, "a.png: not an image", lintex.cook, b"text", "a.png")
        self.assertRaises(TypeError, lintex.cook, "a.png")
        for options in ({"prest": "web"}, {"preset": "wbe"}, {"cache": False}, {"root": "a\0b"}):
            self.assertRaises(lintex.UsageError, lintex.convert, ASSETS, self.out, **options)

    def test_pixels_need_no_numpy(self):
        pixels = memoryview(array.array("H", [1, 2, 3, 65535])).cast("B").cast("H", (2, 2))
        self.assertEqual(lintex.cook(pixels, role="data", mips="none").bytes[-8:], pixels.tobytes())
        layers = lintex.cook({"a": gray(7), "b": gray(9)}, role="data", array=True, mips="none")
        self.assertEqual(layers.bytes[-32:], bytes([7] * 16 + [9] * 16))

    @unittest.skipUnless(numpy, "needs NumPy")
    def test_arrays(self):
        values = numpy.arange(24).reshape(2, 3, 4)
        for given, stored in (("uint8", "u8"), ("uint16", "u16"), ("float16", "f16"), ("float32", "f32"), ("float64", "f32")):
            pixels = values.astype(given).transpose(1, 0, 2)[::-1]
            wanted = pixels.astype("float32" if given == "float64" else given).tobytes()
            texture = lintex.cook(pixels, role="data", format=stored, mips="none")
            self.assertEqual(texture.bytes[-len(wanted):], wanted)
            self.assertEqual((texture.report["width"], texture.report["height"]), (2, 3))
        for wrong in (values, values.astype(">u2"), numpy.zeros((2, 2, 5)), numpy.zeros(4), numpy.zeros((0, 2))):
            self.assertRaises(lintex.UsageError, lintex.cook, wrong)

    def test_progress_comes_on_the_callers_thread(self):
        calls = []
        lintex.inspect(ASSETS, progress=lambda file, *counts: calls.append((file["status"], *counts, threading.get_ident())))
        self.assertEqual(calls, [("inspected", done, 5, threading.get_ident()) for done in range(1, 6)])

    @unittest.skipIf(os.name == "nt", "needs signals")
    def test_ctrl_c_stops_between_files(self):
        sources = [self.out / f"t{i}_albedo.png" for i in range(300)]
        for source in sources:
            source.symlink_to(ALBEDO)
        signal.signal(signal.SIGINT, signal.default_int_handler)
        with self.assertRaises(KeyboardInterrupt):
            lintex.convert(sources, self.out / "out", threads=1, preset="desktop", quality="best", no_cache=True,
                           progress=lambda *_: os.kill(os.getpid(), signal.SIGINT))
        made = list(self.out.glob("out/*.ktx2"))
        self.assertTrue(0 < len(made) < len(sources))
        self.assertTrue(lintex.check(made).ok)

    def test_threads_and_forks_keep_their_images_apart(self):
        codes = range(1, 7)
        with concurrent.futures.ThreadPoolExecutor(3) as threads:
            self.assertEqual(list(threads.map(through_reader, codes)), [{code} for code in codes])
        if os.name != "nt":
            with multiprocessing.get_context("fork").Pool(3) as forks:
                self.assertEqual(forks.map_async(through_reader, codes).get(120), [{code} for code in codes])
        self.assertEqual(through_reader(9), {9})


if __name__ == "__main__":
    unittest.main()
