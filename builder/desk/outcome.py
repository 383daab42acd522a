"""What became of a record once it was issued, and the sheet of one that is not published."""

from enum import StrEnum, auto

from flask import Blueprint, Response, abort, g, render_template, request

from builder.desk.desk import desk, require_mode
from builder.desk.public_state import PublicState, PublishingPhase, caveats, shortfall
from builder.model.record import Record
from builder.pipeline.private_sheets import private_pdf
from builder.rules.timeline.issue import Issue
from builder.sources.files import read_file
from builder.sources.folder import FileRole, read_bytes

screens = Blueprint("outcome", __name__)
SHEET_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"


def _issue_in(name: str, code: str) -> Issue | None:
    """Attachments have their bulletin's page, and a copy of a record has none."""
    timeline = desk.content.timeline(code)[1]
    for issue in timeline.issues:
        holders = (
            timeline.sources[issue.path].origin,
            *(o for o, _ in timeline.attached_in[issue.path]),
        )
        if any(origin.file == name for origin in holders):
            return issue
    return None


def _record_in(name: str) -> Record | None:
    """The file's own record. For attachments it is not their page's, and may be private."""
    sourced = read_file(name, read_bytes(desk.root / name)).sourced
    return sourced.value if sourced else None


class Visibility(StrEnum):
    """Whether the public can see a record yet."""

    BUSY = auto()
    BEHIND = auto()
    NO_HOST = auto()
    SEEN = auto()
    UNCHECKED = auto()


def _visibility(public: PublicState) -> Visibility:
    if public.behind:
        return Visibility.BEHIND
    if public.state is not PublishingPhase.CURRENT:
        return Visibility(public.state)
    return Visibility.SEEN if public.confirmed else Visibility.UNCHECKED


@screens.get("/issued/<path:name>")
def progress(name: str) -> str:
    file = desk.content.files.get(name)
    if not file or file.draft or file.role != FileRole.RECORD or not file.sound:
        abort(404)
    if issue := _issue_in(name, file.area):
        require_mode(issue.record.drill)
    g.outcome_of, record = name, _record_in(name)
    folder, present = issue.path if issue else f"rivers/{file.area}/", desk.content.present
    files = [path.name for path in (desk.options.out / folder).glob("*")]
    area = next((area for area in present.areas if area.code == file.area), None)
    codes = {town.code for town in area.towns} if area else set()
    status = desk.publisher.status
    return render_template(
        "private.html" if issue and record and not record.public else "progress.html",
        issue=issue,
        folder=folder,
        stage=_visibility(g.publish_status or PublicState(PublishingPhase.UNBUILT)),
        area=area,
        towns=sorted(
            (t for t in present.towns if t.town.code in codes), key=lambda t: t.state.urgency
        ),
        written="index.html" in files,
        pdf=next((file for file in files if file in ("bulletin.pdf", "notice.pdf")), ""),
        private_pdf=desk.is_private(folder) and private_pdf(desk.root, folder).exists(),
        status=status,
        shortfall=shortfall(status.outcome),
        caveats=caveats(status.outcome),
    )


@screens.get("/sheet/<path:folder>")
def sheet(folder: str) -> Response:
    if not desk.is_private(folder):
        abort(404)
    require_mode(folder.startswith("drills/"))
    if "pdf" in request.args:
        return Response(private_pdf(desk.root, folder).read_bytes(), mimetype="application/pdf")
    html = desk.preview(desk.content, folder)
    return Response(html, headers={"Content-Security-Policy": SHEET_POLICY})
