# shellcheck shell=bash disable=SC2154 # The variables are those of ../common.sh and of the port.
# Python's wheels: the module of packages/python, and a port's program and library below it as native/.

# wheel_of_port: packs the port that is loaded and packaged, and prints the wheel's path.
wheel_of_port() {
  local folder=$work/wheel tag=py3-none-$python_platform
  local module=$folder/lintex about=$folder/lintex-$version.dist-info
  rm -rf "$folder"
  mkdir -p "$module" "$about"
  cp "$root"/packages/python/lintex/{*.py,py.typed} "$module/"
  echo "__version__ = \"$version\"" >"$module/_version.py"
  copy_programs "$module/native"
  cp "$tree/$shared_library" "$module/native/$shared_library" # A wheel holds no links.
  cat >"$about/METADATA" <<END
Metadata-Version: 2.1
Name: lintex
Version: $version
Summary: Conditions textures for game and render pipelines
Requires-Python: >=3.6
Classifier: Typing :: Typed
Description-Content-Type: text/markdown

$(cat "$root/README.md")
END
  printf 'Wheel-Version: 1.0\nGenerator: lintex\nRoot-Is-Purelib: false\nTag: %s\n' "$tag" >"$about/WHEEL"
  printf '[console_scripts]\nlintex = lintex.__main__:main\n' >"$about/entry_points.txt"
  logged "$(debian_python)" -m wheel pack "$folder" --dest-dir "$build"
  echo "$build/lintex-$version-$tag.whl"
}

# make_wheels SYSTEM...
make_wheels() {
  local name
  install_packages wheel
  for name; do (
    load_port "$name"
    package_port
    wheel_of_port
  ); done
}

# Another Python may come first on the PATH, and it lacks Debian's packages.
debian_python() { if /usr/bin/python3 -c 'import wheel' 2>/dev/null; then echo /usr/bin/python3; else echo python3; fi; }
