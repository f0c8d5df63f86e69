"""Pages of HTML from templates, in which users' text stays text."""

from collections.abc import Callable, Mapping
from pathlib import Path


def rendered(template: Path, filters: Mapping[str, Callable[..., object]], **values: object) -> str:
    import jinja2  # Only a report or a handout needs it.

    loader, undefined = jinja2.FileSystemLoader(template.parent), jinja2.StrictUndefined
    environment = jinja2.Environment(loader=loader, autoescape=True, undefined=undefined)
    environment.trim_blocks = True
    environment.filters.update(filters)
    return environment.get_template(template.name).render(**values)
