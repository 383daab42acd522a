"""How a site's own copy of a layout goes on working after Hayami's has gained macros or arguments."""

from collections.abc import Callable, Mapping
from typing import Any

import jinja2
from jinja2.environment import TemplateModule
from jinja2.runtime import Macro

from builder.system.resources import shipped_files

SHIPPED = "hayami/"  # this prefix selects Hayami's layout, even if the site overrides it


def loader(site_copies: Mapping[str, bytes]) -> jinja2.BaseLoader:
    """Hayami's layouts get a prefixed file name, so a traceback tells them from the site's."""

    def load(name: str) -> tuple[str, str, None] | None:
        if (file := f"layouts/{name}") in site_copies:
            return site_copies[file].decode(), file, None
        file = f"layouts/{name.removeprefix(SHIPPED)}"
        source = shipped_files().get(file)
        return None if source is None else (source.decode(), SHIPPED + file, None)

    return jinja2.FunctionLoader(load)


class CompletedTemplate(jinja2.Template):
    """When a site's own copy is imported, Hayami's gives whatever the copy lacks."""

    def make_module(self, *args: Any, **kwargs: Any) -> TemplateModule:
        module = super().make_module(*args, **kwargs)
        is_site_copy = self.filename in shipped_files()
        if is_site_copy:
            shipped = self.environment.get_template(f"{SHIPPED}{self.name}")
            _complete(vars(module), vars(shipped.make_module(*args, **kwargs)))
        return module


def _complete(site_names: dict[str, Any], shipped: Mapping[str, Any]) -> None:
    for name, value in shipped.items():
        if name not in site_names:
            site_names[name] = value
        elif isinstance(site_names[name], Macro) and isinstance(value, Macro):
            site_names[name] = _either(site_names[name], value)


def _either(site_macro: Macro, shipped: Macro) -> Callable[..., str]:
    """Uses Hayami's macro if the site's cannot take every argument: one may be a level or doubt."""

    def call(*args: Any, **kwargs: Any) -> str:
        takes_positions = site_macro.catch_varargs or len(args) <= len(site_macro.arguments)
        takes_names = site_macro.catch_kwargs or kwargs.keys() <= {*site_macro.arguments, "caller"}
        macro = site_macro if takes_positions and takes_names else shipped
        return macro(*args, **kwargs)

    return call
