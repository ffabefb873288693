"""Runs the steps of action.yml as GitHub would, with stand-ins for its actions that cache and upload.

It needs the folder "assets" in the current one, and lintex on the PATH. With --workflow it prints the steps as a
workflow instead, since actionlint reads only those. Under LINTEX_TRY_BUILD=1 the action also builds lintex.
"""

import json
import os
import pathlib
import re
import shutil
import subprocess
import sys
import tempfile
import unittest

import yaml

ROOT = pathlib.Path(__file__).resolve().parents[2]
ACTION = yaml.safe_load((ROOT / "action.yml").read_text())


class Run:
    """One run on a new machine. `caches` holds a folder for each key, from old to new."""

    def __init__(self, folder, caches, given, path=os.environ["PATH"]):
        self.folder, self.caches, self.uploads, self.log, self.failed = folder, caches, [], "", False
        self.values = {f"inputs.{name}": about.get("default", "") for name, about in ACTION["inputs"].items()}
        for name, value in given.items():
            assert name in ACTION["inputs"], name
            self.values[f"inputs.{name}"] = json.dumps(value) if isinstance(value, bool) else value
        self.temp = folder / "temp"
        for old in (self.temp, folder / "cooked"):
            shutil.rmtree(old, ignore_errors=True)
        self.temp.mkdir()
        self.environment = dict(os.environ, PATH=path, GITHUB_ACTION_PATH=ROOT, RUNNER_TEMP=self.temp, RUNNER_OS="Linux")
        for step in ACTION["runs"]["steps"]:
            self.take(step)
        self.outputs = {name: self.fill(about["value"]) for name, about in ACTION["outputs"].items()}

    def fill(self, text):
        return re.sub(r"\$\{\{ (\S+) }}", lambda match: self.values.get(match[1], ""), text)

    def holds(self, condition):
        for term in condition.strip("${} ").split(" && "):
            if term not in ("", "!cancelled()"):
                left, operator, right = (word.strip("'") if "'" in word else self.values.get(word, "") if "." in word else word
                                         for word in term.split(" "))
                if (left == right) != {"==": True, "!=": False}[operator]:
                    return False
        return not self.failed or "!cancelled()" in condition

    def take(self, step):
        if not self.holds(step.get("if", "")):
            return
        given = {name: self.fill(value) for name, value in step.get("with", step.get("env", {})).items()}
        stand_ins = {"actions/cache/restore": self.restore, "actions/cache/save": self.save,
                     "github/codeql-action/upload-sarif": self.upload}
        outputs = self.shell(step["run"], given) if "run" in step else stand_ins[step["uses"].split("@")[0]](given)
        self.values[f"steps.{step.get('id')}.outcome"] = "failure" if self.failed else "success"
        self.values.update({f"steps.{step.get('id')}.outputs.{name}": value for name, value in outputs.items()})

    def shell(self, script, variables):
        assert "${{" not in script
        file = self.temp / "outputs"
        file.write_text("")
        done = subprocess.run(["bash", "-eo", "pipefail", "-c", script], cwd=self.folder, stdout=subprocess.PIPE, text=True,
                              stderr=subprocess.STDOUT, env=dict(self.environment, GITHUB_OUTPUT=file, **variables))
        self.log += done.stdout
        self.failed |= done.returncode != 0
        return dict(line.split("=", 1) for line in file.read_text().splitlines())

    def restore(self, given):
        for key in reversed(self.caches):
            if key.startswith(given.get("restore-keys", given["key"])):
                shutil.copytree(self.caches[key], given["path"], symlinks=True)
                return {"cache-hit": json.dumps(key == given["key"]), "cache-matched-key": key}
        return {}

    def save(self, given):
        assert given["key"] not in self.caches
        self.caches[given["key"]] = shutil.copytree(given["path"], self.folder / "github" / given["key"], symlinks=True)
        return {}

    def upload(self, given):
        self.uploads.append(json.loads(pathlib.Path(given["sarif_file"]).read_text())["runs"][0])
        return {}


class Steps(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder, self.caches = pathlib.Path(folder.name), {}
        shutil.copytree("assets", self.folder / "assets")
        recipe = subprocess.check_output([ROOT / "tests/packages/recipe.sh", "On GitHub", "yaml"])
        self.recipe = yaml.safe_load(recipe)["jobs"]["textures"]["steps"][-1]["with"]

    def use(self, changes=(), **keywords):
        return Run(self.folder, self.caches, {**self.recipe, **dict(changes)}, **keywords)

    def test_the_manuals_recipe_converts_from_the_cache_the_second_time(self):
        for hits in (0, 5):
            run = self.use()
            self.assertFalse(run.failed, run.log)
            self.assertIn(f"{hits} of 5 from the cache", run.log)
            self.assertEqual(len(json.loads(pathlib.Path(run.outputs["report"]).read_text())["files"]), 5)
            self.assertEqual([upload["tool"]["driver"]["name"] for upload in run.uploads], ["lintex"])
            self.assertEqual(len(self.caches), 1)

    def test_a_failed_check_is_uploaded_and_stops_the_conversion(self):
        (self.folder / "assets/bad.png").write_text("no image")
        run = self.use()
        self.assertTrue(run.failed)
        self.assertIn("assets/bad.png", json.dumps(run.uploads))
        self.assertIn("assets/bad.png", run.log)
        self.assertFalse((self.folder / "cooked").exists())

    def test_inputs_stay_text(self):
        name = "-a b; $(touch x) `touch x` * 'q' \"r\""
        (self.folder / "assets/brick").rename(self.folder / name)
        run = self.use({"inputs": f"{name}\r\n\nassets\n", "output": f"{name}.out", "name": name, "cache": False,
                        "options": "--exclude '$(touch x) y'\n--exclude *_orm.png --mips none"})
        self.assertFalse(run.failed, run.log)
        self.assertEqual(len(list((self.folder / f"{name}.out").rglob("*.ktx2"))), 4)
        self.assertFalse((self.folder / "x").exists() or self.caches)

    def test_wrong_inputs_are_refused(self):
        for change, cause in (({"check": "yes"}, "true or false"), ({"program": "absent"}, "no program"),
                              ({"check-options": "'open"}, "not closed"), ({"inputs": ""}, "no input")):
            run = self.use(change)
            self.assertTrue(run.failed and not run.uploads)
            self.assertIn(cause, run.log)

    @unittest.skipUnless(os.environ.get("LINTEX_TRY_BUILD"), "takes minutes")
    def test_lintex_is_built_once_where_there_is_none(self):
        path = os.pathsep.join(each for each in os.get_exec_path() if not shutil.which("lintex", path=each))
        for outcome in ("success", None):
            run = self.use(path=path)
            self.assertFalse(run.failed, run.log)
            self.assertEqual(run.values.get("steps.build.outcome"), outcome)


def as_workflow():
    inputs = {name: dict(about, type="string") for name, about in ACTION["inputs"].items()}
    outputs = {name: about["value"] for name, about in ACTION["outputs"].items()}
    job = {"runs-on": "ubuntu-latest", "outputs": outputs, "steps": ACTION["runs"]["steps"]}
    return yaml.safe_dump({"on": {"workflow_call": {"inputs": inputs}}, "jobs": {"steps": job}})


if __name__ == "__main__":
    print(as_workflow()) if sys.argv[1:] == ["--workflow"] else unittest.main()
