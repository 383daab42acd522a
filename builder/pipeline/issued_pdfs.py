"""The office's first PDF of each version of a record. Once kept, it is never written again."""

from pathlib import Path

from builder.problems import Problem, os_cause
from builder.problems.language import Text
from builder.render.views import RecordView, View
from builder.system.files import NOT_FOR_OTHERS, logs_folder, replace_file


def issued_name(view: View) -> str:
    """Its path in logs/issued/. Empty for what binds nothing, such as a drill."""
    if not (isinstance(view, RecordView) and (history := view.issue.history)):
        return ""
    return f"{view.issue.path}{history.number}-{view.issue.digest[:8]}.pdf"


def issued_pdfs(content: Path, record: str) -> dict[str, bytes]:
    """Those that are kept of the record at this path, by their files' names."""
    kept = sorted((logs_folder(content) / "issued" / record).glob("*.pdf"))
    return {file.name: pdf for file in kept if (pdf := file.read_bytes())}


class IssuedPdfs:
    def __init__(self, content: Path) -> None:
        self._logs = logs_folder(content)
        self.failure: OSError | None = None

    def keep(self, name: str, pdf: bytes | None) -> bool:
        """False if it could not be written. That must not hold back the site."""
        path = self._logs / "issued" / name
        try:
            if name and pdf and not (path.exists() and path.stat().st_size):
                self._logs.mkdir(NOT_FOR_OTHERS, exist_ok=True)
                path.parent.mkdir(parents=True, exist_ok=True)
                replace_file(path, pdf)
        except OSError as failure:
            self.failure = failure
            return False
        return True

    @property
    def problems(self) -> list[Problem]:
        if not self.failure:
            return []
        cause = os_cause(self.failure)
        text = Text(
            f"The office's copy of a PDF cannot be kept: {cause.en}.\nLet this account write to the logs folder. The next build keeps it.",
            f"発表時の PDF の控えを保存できません（{cause.ja}）。\nlogs フォルダーに書き込めるようにしてください。次のビルドで保存します。",
        )
        return [Problem("logs/issued/", 1, text, warning=True)]
