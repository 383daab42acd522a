"""Changes a YAML file, and keeps its comments and whatever else a person wrote in it."""

import contextlib
import io
import re
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.emitter import RoundTripEmitter
from ruamel.yaml.error import YAMLError
from ruamel.yaml.nodes import ScalarNode
from ruamel.yaml.resolver import VersionedResolver
from ruamel.yaml.scalarstring import DoubleQuotedScalarString, LiteralScalarString

from builder.model.notation import composed
from builder.problems import InvalidError
from builder.sources.yaml_text import fits_a_block, needs_quotes
from builder.sources.yaml_tree import load_tree
from builder.sources.yaml_typing import retyped

_COMMENTED = re.compile(r"(?m)^((?:( *)#.*\n)+)(\2[^\s#].*)")
# ruamel.yaml can drop a comment below a {…} or […] value. It keeps it if that line has a
# comment too, so the line is lent one for the edit. A | marks ruby in prose, which is left alone.
_BRACKET_ABOVE_COMMENT = re.compile(r"(?m)^ *(?:- +|\w+: +)+[{\[][^#|\n]*[}\]] *$(?=\s*#)")
_LENT = "#hayami-lent"


class _AsTyped(VersionedResolver):
    """Every value is text, as in Hayami's own reader: 05210 and 5.30 must come back unchanged."""

    def resolve(self, kind: Any, value: Any, implicit: Any) -> Any:
        if kind is ScalarNode and value != "":
            return self.DEFAULT_SCALAR_TAG
        return super().resolve(kind, value, implicit)


class _Emitter(RoundTripEmitter):
    """In a list that opens with a comment, ruamel.yaml plans to skip its next line break.

    A {…} or […] row needs no break, so a later row would lose one: “- name: 乙 zero: 2”.
    """

    def write_indicator(self, indicator: Any, *args: Any, **keys: Any) -> None:
        if indicator.endswith(("}", "]")):
            self.no_newline = False
        super().write_indicator(indicator, *args, **keys)


def rewritten(text: str, tree: dict[str, Any]) -> str:
    """The text, edited so that it reads as `tree`. Only what differs is touched."""
    old = load_tree(text)[0]
    if given(old) == given(tree):
        return text
    yaml, out = YAML(), io.StringIO()
    yaml.Resolver, yaml.preserve_quotes, yaml.width = _AsTyped, True, 100_000
    yaml.Emitter = _Emitter
    yaml.indent(mapping=2, sequence=4, offset=2)
    # ruamel.yaml raises AttributeError over some comments, and can write what reads back otherwise.
    # A list that shrank through an alias raises IndexError.
    with contextlib.suppress(YAMLError, AttributeError, IndexError):
        document = yaml.load(
            _BRACKET_ABOVE_COMMENT.sub(rf"\g<0> {_LENT}", "\n".join(retyped(text)))
        )
        yaml.dump(_merged(document, old, tree), out)
        dumped = out.getvalue() if document else text + out.getvalue()
        dumped = composed(re.sub(f" *{_LENT}", "", dumped))
        # A line of prose that begins with # looks like a comment, and is not to be put back.
        for edited in (_comments_restored(text, dumped), dumped):
            with contextlib.suppress(InvalidError):
                if given(load_tree(edited)[0]) == given(tree):
                    return edited
    raise InvalidError(
        "The file cannot be changed safely here.\nChange it in an editor, or write out any *alias in full.",
        "このファイルは、ここでは安全に書き換えられません。\nメモ帳などで直してください。「*名前」の参照があれば、中身を書き写してください。",
    )


def given(tree: Any) -> Any:
    """The tree as it would be read back: blank values are left out."""
    if isinstance(tree, dict):
        return {key: own for key, value in tree.items() if (own := given(value))} or ""
    if isinstance(tree, list):
        return list(map(given, tree)) or ""
    return composed(tree) if isinstance(tree, str) else tree


def _comments_restored(before: str, after: str) -> str:
    """Puts each comment back above its line. ruamel.yaml ties it to the value before it."""
    for comment, indent, line in _COMMENTED.findall(before):
        start = line.partition("#")[0].rstrip() if indent else line.partition(":")[0] + ":"
        bare = f"\n{after}".replace(f"\n{comment}", "\n", 1)
        if before.count(comment) == bare.count(f"\n{start}") == 1:
            after = bare.replace(f"\n{start}", f"\n{comment}{start}")[1:]
    return after


def _merged(node: Any, old: Any, new: Any, key: object = "") -> Any:
    # Text that is wrapped over lines is written anew, since ruamel.yaml joins them with spaces.
    if old == new and (node == new or not new):
        return node
    if not new:
        return None  # the line keeps its comment
    if isinstance(node, dict) and isinstance(old, dict) and isinstance(new, dict):
        for name in old | new:
            node[name] = _merged(node.get(name), old.get(name), new.get(name), name)
        return node
    if isinstance(node, list) and isinstance(old, list) and isinstance(new, list):
        old = list(old)
        for index in reversed(range(len(old))):
            if len(old) > len(new) and old[index] not in new:
                del node[index], old[index]
        for index, value in enumerate(new):
            if index < len(old):
                node[index] = _merged(node[index], old[index], value)
            else:
                node.append(_fresh(value))
        for _ in old[len(new) :]:
            node.pop()
        return node
    return _fresh(new, key)


def _fresh(value: Any, key: object = "") -> Any:
    if isinstance(value, dict):
        return {name: _fresh(item, name) for name, item in value.items()}
    if isinstance(value, list):
        return [_fresh(item) for item in value]
    if fits_a_block(value):
        return LiteralScalarString(value)
    if needs_quotes(value, key):
        return DoubleQuotedScalarString(value)
    return value or None
