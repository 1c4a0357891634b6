"""`make lint` checks the scripts that say @ts-check."""

from pathlib import Path

ASSETS = Path(__file__).parents[1] / "assets"
# Written before scripts were checked. Check one when you next change it, and take it off this list.
UNCHECKED = {f"shell/{name}.mjs" for name in ("dom", "inputs", "notice")}


def test_every_other_script_is_checked():
    scripts = {path.relative_to(ASSETS).as_posix(): path.read_text("utf-8") for path in ASSETS.rglob("*js")}
    assert {name for name, text in scripts.items() if not text.startswith("// @ts-check")} == UNCHECKED
