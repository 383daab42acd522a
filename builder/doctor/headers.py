"""Whether the host sends the headers that readers depend on."""

from builder.doctor.findings import Finding, Verdict, failed
from builder.hosting.headers import expected_headers
from builder.hosting.public import MOST_BYTES
from builder.model.site import Settings
from builder.problems import HayamiError
from builder.problems.language import Text
from builder.system.network import Network

# Without these, a reader may see an old level, or a municipality's own site may show no level.
_VITAL_HEADERS = ("Cache-Control", "X-Frame-Options", "Access-Control-Allow-Origin")


def the_headers(network: Network, settings: Settings, paths: list[str]) -> Finding:
    subject, wrong = Text("Headers", "ヘッダー"), []
    for path in paths:
        try:
            given = network.get(settings.address(path), MOST_BYTES).headers
        except HayamiError as failure:
            return failed(
                subject,
                HayamiError(*(f"{path}: {text}" for text in failure.text)),
                "Send the whole site again.",
                "サイト全体を送り直してください。",
            )
        expected = expected_headers(path)
        wrong += [
            f"{path}: {name}"
            for name in _VITAL_HEADERS
            if not _will_do(name, given.get(name), expected.get(name))
        ]
    if not wrong:
        return Finding(
            subject,
            Verdict.WELL,
            Text(
                "the settings for caching and embedding are right.",
                "キャッシュと埋め込みの設定は正しいです。",
            ),
        )
    return Finding(
        subject,
        Verdict.FAILED,
        Text(
            f"missing or wrong: {', '.join(wrong)}.\nInstall the rules that hayami headers prints for your host.",
            f"設定がないか、違います: {'、'.join(wrong)}\nhayami headers で表示される設定をサーバーに入れてください。",
        ),
    )


def _will_do(name: str, given: str | None, expected: str | None) -> bool:
    if name == "Cache-Control":
        return bool(
            {"no-cache", "no-store", "max-age=0"}
            & {word.strip() for word in (given or "").lower().split(",")}
        )
    if name == "X-Frame-Options":
        return bool(given) == bool(expected)
    return expected in (None, given)
