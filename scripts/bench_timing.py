"""Times whole processes side by side, for bench.py."""
import os
import shutil
import statistics
import subprocess
import sys
import time
from pathlib import Path


class Stopwatch:
    """Runs commands in a folder of its own, which it empties before each unless told to keep it."""

    def __init__(self, folder, runs):
        self.folder = Path(folder)
        self.runs = runs

    def once(self, command, keep=False):
        """Seconds from start to exit."""
        if not keep:
            shutil.rmtree(self.folder, ignore_errors=True)
            self.folder.mkdir()
        start = time.perf_counter()
        run = subprocess.run(list(map(str, command)), cwd=self.folder, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
        seconds = time.perf_counter() - start
        if run.returncode != 0:
            sys.exit(f"{command} exited with {run.returncode}: {run.stderr.decode(errors='replace')}")
        return seconds

    def medians(self, commands, runs=None):
        """The median seconds of each command. They take turns, so that a slow moment falls on all alike."""
        times = {name: [] for name in commands}
        for _ in range(runs or self.runs):
            for name, command in commands.items():
                times[name].append(self.once(command))
        return {name: statistics.median(values) for name, values in times.items()}

    def over_files(self, files, commands_for, runs=None):
        """The geometric mean of each command's medians."""
        rows = []
        for file in files:
            rows.append(self.medians(commands_for(file), runs))
            print(f"  {file.name}:", ", ".join(f"{k} {1000 * v:.0f} ms" for k, v in rows[-1].items()), file=sys.stderr)
        return {name: statistics.geometric_mean(row[name] for row in rows) for name in rows[0]}

    def written_bytes(self, command):
        self.once(command)
        return sum(os.path.getsize(path) for path in self.folder.iterdir())

    def peak_bytes(self, command):
        """The largest resident size."""
        self.once(["/usr/bin/time", "-f", "%M", "-o", "peak.txt", *command])
        return 1024 * int((self.folder / "peak.txt").read_text())
