"""What `hayami new` says of a draft, and `hayami new --issue`."""

import contextlib
import getpass
from dataclasses import replace
from pathlib import Path

import click

from builder.commands.messages import tell
from builder.commands.options import say
from builder.drafting.review import review
from builder.drafting.waiting import Draft, waiting
from builder.pipeline.content import Content
from builder.pipeline.content_reader import ContentReader
from builder.pipeline.registering import bind_records
from builder.problems import ContentError, UsageError
from builder.system.logbook import LogAct, Logbook


def log(content: Content, act: LogAct, draft: Draft, detail: str = "") -> None:
    with contextlib.suppress(OSError, KeyError):  # drafting goes on without a user name or a log
        who, context = getpass.getuser(), content.context
        Logbook(context.root).add(context.now, who, act, draft.name, draft.drill, detail)


def _build_command(content: Content) -> str:
    return "hayami build --publish" if content.site.settings.has_host else "hayami build"


def report(reader: ContentReader, content: Content, draft: Draft) -> None:
    found = review(reader, content, draft, content.context.now)
    if headline := draft.tree.get("headline"):
        serial, level = draft.tree["serial"], draft.tree.get("level")
        en, ja = (f"level {level}", f"レベル{level}") if level != "0" else ("all-clear", "解除")
        click.echo(say(f"第{serial}号, {en}: {headline}", f"第{serial}号 {ja}：{headline}"))
    for offer in found.offers:
        place = ".".join(offer.path)
        click.echo(
            say(
                f"Your edit of {place} is kept. The new proposal is: {offer.new}",
                f"{place} は、手で直した内容を残しました。新しい案：{offer.new}",
            )
        )
    tell(replace(problem, warning=True) for problem in found.problems)
    path, build = draft.path, _build_command(content)
    click.echo(
        say(
            f"Draft: {path}\nCheck every line. Then issue it with hayami new --issue and its file's name, and run {build}.",
            f"下書き: {path}\nすべての行を確かめたら、hayami new --issue にこのファイル名を付けて発表し、{build} を実行してください。",
        )
    )


def issue(reader: ContentReader, content: Content, path: Path) -> None:
    draft = _waiting_at(content, path)
    found = review(reader, content, draft, content.context.now)
    if not (record := found.record):
        raise ContentError(found.errors)
    for entry in reversed(found.arrivals):
        name = f"{entry.title} {entry.number} ({entry.issued:%m/%d %H:%M})"
        click.echo(say(f"Since this was drafted: {name}", f"下書きの後にあった発表: {name}"))
    for change in found.trial.changes:
        click.echo(f"{change.name} {change.before.last_known} → {change.after.last_known}")
    tell(problem for problem in found.problems if not problem.urgent)
    for concern in found.concerns:
        if not click.confirm(f"{concern.text}\n{concern.tick}"):
            raise UsageError("Nothing was issued.", "発表していません。")
    if found.concerns:
        _refuse_if_changed(reader, content, draft)
    draft.issue(found.data)
    bind_records(found.trial.content, content.context.now)
    log(content, LogAct.ISSUED, draft, found.log_detail)
    name = f"{record.title} {record.number} ({record.issued:%Y-%m-%d %H:%M})"
    if record.drill:
        name = f"【訓練】{name}"
    build = _build_command(content)
    click.echo(
        say(
            f"{name} is marked as issued. The site has not changed yet: run {build}.",
            f"{name} を発表済みにしました。サイトはまだ変わっていません。{build} を実行してください。",
        )
    )


def _waiting_at(content: Content, path: Path) -> Draft:
    for name in waiting(content):
        if (draft := Draft(content.context.root, name)).path.samefile(path):
            return draft
    raise UsageError(
        f"{path} is not a draft in the content folder.\nIt may have been issued already.",
        f"{path} は、content フォルダーの下書きではありません。\nすでに発表済みかもしれません。",
    )


def _refuse_if_changed(reader: ContentReader, content: Content, draft: Draft) -> None:
    """A telegram may come, or the draft be edited, while a question waits for its answer."""

    def digests(of: Content) -> dict[str, str]:
        return {name: file.digest for name, file in of.files.items() if file.area == draft.area}

    if digests(reader.read(content.context.now)) != digests(content):
        raise UsageError(
            "A record or draft of this area changed while you were answering. Nothing was issued.\nRun the command again.",
            "確認の間に、この区域の発表か下書きが変わりました。発表していません。\nもう一度実行してください。",
        )
