from decimal import Decimal

import jinja2
from markupsafe import Markup

from builder.render.compiling import QuickCodeGenerator


def test_the_quicker_code_prints_what_jinjas_does():
    class Quick(jinja2.Environment):
        code_generator_class = QuickCodeGenerator

    loader = jinja2.DictLoader(
        {
            "page": "{% for value in values %}{% include 'part' %}{{ value|e ~ '<' }}{% endfor %}",
            "part": "<p>{{ value }}{% set kept %}{{ value }}{% endset %}{{ kept }}",
        }
    )
    values = ["<b>&'\"", Markup("<b>"), "<b>", "<" * 99, Decimal("1.0"), Decimal("1.00"), 1, True]
    quick, usual = (
        kind(loader=loader, autoescape=True).get_template("page").render(values=values)
        for kind in (Quick, jinja2.Environment)
    )
    assert quick == usual
