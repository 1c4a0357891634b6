"""Render the Jinja templates of the files that are made to be printed."""

from typing import Any

import jinja2

from engine.version import VERSION

_TEMPLATES = jinja2.Environment(
    loader=jinja2.PackageLoader("app.printed", "."),
    autoescape=True,
    trim_blocks=True,
    undefined=jinja2.StrictUndefined,
)


def render_template(template: str, **values: Any) -> str:
    """Render one of this folder's templates with the given values and perchlab's version."""
    return _TEMPLATES.get_template(template).render(version=VERSION, **values)
