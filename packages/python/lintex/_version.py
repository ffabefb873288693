"""scripts/package.sh puts in the version of the project."""

__version__ = "0"
