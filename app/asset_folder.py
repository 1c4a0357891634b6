"""Where the pages' scripts and styles are."""

import hashlib
from pathlib import Path

# Inside the package in a wheel, and beside it in a checkout.
ASSETS = next(
    path for path in (Path(__file__).parent / "assets", Path(__file__).parents[1] / "assets") if path.is_dir()
)


def assets_version() -> str:
    """Return a short text that changes whenever any script or style does."""
    files = sorted(path for path in ASSETS.rglob("*") if path.is_file())
    return hashlib.sha256(b"".join(path.read_bytes() for path in files)).hexdigest()[:12]
