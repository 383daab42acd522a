"""How the desk words levels, ages and problems."""

from collections.abc import Iterable
from datetime import datetime

from builder.checks.alarms import DOUBTS
from builder.desk.forms.form import Form
from builder.desk.forms.remarks import field_at
from builder.desk.forms.trees import in_one_line
from builder.drafting.merging import Difference, key_path_of
from builder.drafting.requests import field_label
from builder.model.labels import Control, label_at, labels_along
from builder.model.places import River
from builder.model.record import Record
from builder.model.site import Settings
from builder.model.times import span_words
from builder.problems import Problem, ProblemCode
from builder.render.wording import state_words
from builder.rules.state import State


def level(state: State) -> str:
    """The public site's words, shortened."""
    return state_words(state, silent=False).replace("警戒", "").replace("相当", "")


def level_number(level: int) -> str:
    return f"レベル{level}" if level else "解除・レベル2未満"


def offer_name(offer: Difference, shape: type) -> str:
    """A key has a label, and a row has only its name."""
    names = [label.name if label else step for step, label in labels_along(shape, offer.path)]
    is_in_a_station = offer.path[0] == "stations" and len(offer.path) > 1
    return "の".join(filter(None, names[1:] if is_in_a_station else names))


def offered(offer: Difference, form: Form) -> str:
    field = form.named.get(field_at(form, key_path_of(form.tree, offer.path)))
    if field and field.control is Control.SELECT:
        return field.options.get(offer.new, "（なし）")
    return in_one_line(offer.new) or "（なし）"


def in_the_draft(clash: Difference, kind: type[Record]) -> str:
    """What a waiting draft has for a field of the first screen."""
    (name,) = clash.path
    value = kind.stage_names().get(clash.new, clash.new) if name == "stage" else clash.new
    return f"「{field_label(name)}」：{' '.join(value.split()) or '（なし）'}"


def doubts(state: State) -> str:
    return "、".join(DOUBTS[doubt].ja for doubt in state.doubts)


def age(then: datetime, now: datetime) -> str:
    span = abs(now - then)
    length = f"{span.days}日" if span.days > 2 else span_words(span)
    return "たった今" if length == "0分" else length + ("前" if then < now else "後")


def address(settings: Settings, path: str) -> str:
    return settings.address(path) if settings.base_url else f"/site/{path}"


def options(names: Iterable[str]) -> list[tuple[str, str]]:
    return [(name, name) for name in names]


def steps(last: int) -> list[tuple[int, str]]:
    return [(minutes, f"{minutes}分ごと") for minutes in sorted({10, 30, 60, last})]


def lacking(river: River) -> str:
    blind = [gauge.name for gauge in river.stations if gauge.threshold("danger") is None]
    unspelt = [gauge.name for gauge in river.stations if not gauge.reading]
    parts = [
        f"{what}（{'、'.join(names)}）"
        for what, names in (("基準水位", blind), ("よみ", unspelt))
        if names
    ]
    if not any(office.contact for office in river.offices):
        parts.append("問い合わせ先")
    return f"未入力：{'、'.join(parts)}" if parts else ""


def told(problem: Problem, shape: type | None) -> str:
    """For a list that stands apart from the problem's field. `shape` is that of its file."""
    label = label_at(shape, problem.key_path) if shape else None
    if label and problem.code in (ProblemCode.MISSING, ProblemCode.BAD_VALUE):
        return f"「{label.name}」：{problem.on_a_form}"
    return problem.on_a_form
