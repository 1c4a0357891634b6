"""Where the pages' scripts and styles are."""

from pathlib import Path

# Inside the package in a wheel, and beside it in a checkout.
ASSETS = next(
    path for path in (Path(__file__).parent / "assets", Path(__file__).parents[1] / "assets") if path.is_dir()
)
