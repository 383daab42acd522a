"""Compiles layouts once, to quicker code with the same output. A record's page prints some 500 values."""

from collections.abc import Callable
from decimal import Decimal
from functools import lru_cache, partial
from types import BuiltinFunctionType, FunctionType, MethodType
from typing import Any

from jinja2 import nodes
from jinja2.bccache import Bucket, BytecodeCache
from jinja2.compiler import CodeGenerator, Frame
from jinja2.runtime import Context, Macro, Undefined
from jinja2.utils import missing
from markupsafe import Markup, escape

from builder.system.cache import code_version, shared_cache

_SHORT = 80  # characters: names and labels come again, and long texts would only fill the memory
_escaped_once = lru_cache(maxsize=4096)(escape)
_FUNCTIONS = (FunctionType, MethodType, BuiltinFunctionType)

# As `Markup`, for text alone. It does not ask its argument for `__html__`.
_as_markup: Callable[[str], Markup] = partial(str.__new__, Markup)


class CompiledTemplates(BytecodeCache):
    """Keeps them in the shared cache. Jinja itself compiles anew any whose source has changed."""

    def __init__(self, section: str, configured_in: str) -> None:
        """`configured_in` is the package that sets the options by which they are compiled."""
        self._kept = shared_cache(code_version(configured_in, ("jinja2",)))
        self._section = section

    def load_bytecode(self, bucket: Bucket) -> None:
        if data := self._kept.get(f"{self._section}/{bucket.key}"):
            bucket.bytecode_from_string(data)

    def dump_bytecode(self, bucket: Bucket) -> None:
        self._kept.put(f"{self._section}/{bucket.key}", bucket.bytecode_to_string())


def escaped(value: object) -> str:
    """As `escape`, whose cost lies in making a `Markup` that the page's output has no use for."""
    if type(value) is str:
        return _escaped_once(value) if len(value) <= _SHORT else escape(value)
    if type(value) is Markup:
        return value
    if type(value) is int or type(value) is Decimal:
        return str(value)
    if type(value) is Undefined:  # an `if` without an `else`; a misspelt name is a subclass
        return ""
    return escape(value)


class QuickContext(Context):
    def call(self, callee: Any, /, *args: Any, **kwargs: Any) -> Any:
        """Jinja would ask each callee in several ways whether it wants to be passed the context."""
        is_macro = type(callee) is Macro
        if not is_macro and (type(callee) not in _FUNCTIONS or hasattr(callee, "jinja_pass_arg")):
            return super().call(callee, *args, **kwargs)
        if kwargs:
            kwargs.pop("_block_vars", None)
            kwargs.pop("_loop_vars", None)
        if not is_macro:
            return callee(*args, **kwargs)
        left_out = len(callee.arguments) - len(args)
        takes_more = callee.caller or callee.catch_kwargs or callee.catch_varargs
        if kwargs or takes_more or left_out < 0 or not self.eval_ctx.autoescape:
            return callee(self.eval_ctx, *args, **kwargs)
        # The compiled macro gives its default to each argument that is `missing`.
        return _as_markup(callee._func(*args, *(missing,) * left_out))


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
