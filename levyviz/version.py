"""The version of levyviz, from the package's metadata."""

import importlib.metadata

try:
    VERSION = importlib.metadata.version("levyviz")
except importlib.metadata.PackageNotFoundError:  # A clone that is not installed has no metadata.
    VERSION = "0+unknown"
