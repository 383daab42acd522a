"""Compiles layouts to quicker code with the same output. A record's page prints some 500 values."""

from decimal import Decimal
from functools import lru_cache
from typing import Any

from jinja2 import nodes
from jinja2.compiler import CodeGenerator, Frame
from jinja2.runtime import Context, Macro
from markupsafe import Markup, escape

_SHORT = 80  # characters: names and labels come again, and long texts would only fill the memory
_escaped_once = lru_cache(maxsize=4096)(escape)


def escaped(value: object) -> str:
    """As `escape`, whose cost lies in making a `Markup` that the page's output has no use for."""
    if type(value) is str:
        return _escaped_once(value) if len(value) <= _SHORT else escape(value)
    if type(value) is Markup:
        return value
    if type(value) is int or type(value) is Decimal:
        return str(value)
    return escape(value)


class QuickContext(Context):
    def call(self, callee: Any, /, *args: Any, **kwargs: Any) -> Any:
        """Most calls are of macros, and Jinja would ask each anew what it wants to be passed."""
        if type(callee) is not Macro:
            return super().call(callee, *args, **kwargs)
        kwargs.pop("_block_vars", None)
        kwargs.pop("_loop_vars", None)
        return callee(self.eval_ctx, *args, **kwargs)


class QuickCodeGenerator(CodeGenerator):
    def visit_Template(self, node: nodes.Template, frame: Frame | None = None) -> None:  # noqa: N802
        super().visit_Template(node, frame)
        self.writeline(f"from {__name__} import escaped as escape")

    def visit_Include(self, node: nodes.Include, frame: Frame) -> None:  # noqa: N802
        """Joins a part's output at once, so that each piece is not passed up through every block."""
        if frame.buffer is not None or not node.with_context:
            super().visit_Include(node, frame)
            return
        buffered = frame.copy()
        self.buffer(buffered)
        super().visit_Include(node, buffered)
        self.writeline(f"yield concat({buffered.buffer})")
