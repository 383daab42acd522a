from decimal import Decimal

import jinja2
import pytest
from markupsafe import Markup

from builder.model.notation import Gap
from builder.render.compiling import QuickCodeGenerator, QuickContext

VALUES = ["<b>&'\"", Markup("<b>"), "<" * 99, Decimal("1.0"), Decimal("1.00"), 1, True, Gap.MISSING]
PARTS = {
    "part": "<p>{{ value }}{% set kept %}{{ value }}{% endset %}{{ kept }}",
    "macros": """
        {% macro pair(first, second="<i>") %}<b>{{ first }}{{ second }}{% endmacro %}
        {% macro rest(first) %}{{ first }}{{ varargs }}{{ kwargs }}{% endmacro %}
        {% macro around() %}<{{ caller() }}>{% endmacro %}
    """,
}


class Quick(jinja2.Environment):
    code_generator_class = QuickCodeGenerator
    context_class = QuickContext


def outcome(environment_class, body):
    page = "{% import 'macros' as m %}{% for value in values %}" + body + "{% endfor %}"
    environment = environment_class(
        loader=jinja2.DictLoader(PARTS | {"page": page}),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
    )
    environment.globals["asked"] = jinja2.pass_context(lambda context, name: context[name])
    try:
        return environment.get_template("page").render(values=VALUES, twice=lambda v: [v, v])
    except (TypeError, jinja2.UndefinedError) as failure:
        return repr(failure)


@pytest.mark.parametrize(
    "body",
    [
        "{% include 'part' %}{{ value|e ~ '<' }}",
        "{{ value if loop.first }}",
        "{{ misspelt }}",
        "{{ m.pair(value) }}{{ m.pair(value, value) ~ '<' }}{{ m.pair(second=value, first=1) }}",
        "{{ m.pair() }}",
        "{{ m.pair(1, 2, 3) }}",
        "{{ m.rest(1) }}{{ m.rest(1, value, key=value) }}",
        "{% call m.around() %}{{ value }}{% endcall %}",
        "{% autoescape false %}{{ m.pair(value) is escaped }}{% endautoescape %}",
        "{% set named = value %}{{ asked('named') }}{{ twice(value) }}{{ '<'.join('ab') }}",
    ],
)
def test_the_quicker_code_does_what_jinjas_does(body):
    assert outcome(Quick, body) == outcome(jinja2.Environment, body)
