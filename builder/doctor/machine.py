"""Checks this machine. It makes no network request."""

import shutil
from collections.abc import Callable, Iterator
from pathlib import Path

from builder.doctor.findings import Finding, Verdict
from builder.pipeline.content import Content
from builder.problems import HayamiError, errors_in
from builder.problems.language import Text
from builder.system.network.proxies import system_pac_file, without_password

_LEAST_FREE = 1_000_000_000


def this_machine(
    content: Content, out: Path, try_browser: Callable[[], HayamiError | None] | None
) -> Iterator[Finding]:
    """`try_browser` starts the browser and gives its failure. Without it, none is tried."""
    subject, errors = Text("Content", "発表文"), len(errors_in(content.problems))
    if errors:
        yield Finding(
            subject,
            Verdict.FAILED,
            Text(
                f"{errors} error(s).\nRun hayami check.",
                f"エラーが{errors}件あります。\nhayami check を実行してください。",
            ),
        )
    else:
        yield Finding(subject, Verdict.WELL, Text("no error.", "エラーはありません。"))
    yield _disk(out.resolve())
    if not content.site.settings.has_host:
        yield Finding(
            Text("Sending", "送信"),
            Verdict.NOTE,
            Text(
                "site.yaml has no publish_command or publish_folder.\nAdd one, unless a web server serves the site's folder directly.",
                "送り先（publish_folder か publish_command）がありません。\nサイトのフォルダーを直接公開しているのでなければ、site.yaml か、デスクの「公開先」で設定してください。",
            ),
        )
    if pac_file := system_pac_file():
        yield _pac_file(without_password(pac_file))
    if try_browser:
        yield _browser(try_browser())


def _disk(folder: Path) -> Finding:
    free = shutil.disk_usage(next(path for path in (folder, *folder.parents) if path.exists())).free
    en, ja = f"{free / 1e9:.1f} GB free.", f"空きは {free / 1e9:.1f} GB です。"
    subject = Text("Disk", "ディスク")
    if free >= _LEAST_FREE:
        return Finding(subject, Verdict.WELL, Text(en, ja))
    text = Text(f"{en}\nFree at least 1 GB.", f"{ja}\n1 GB 以上空けてください。")
    return Finding(subject, Verdict.FAILED, text)


def _pac_file(address: str) -> Finding:
    """Only advice: a direct connection may work, or HTTPS_PROXY may be set already."""
    return Finding(
        Text("Proxy", "プロキシ"),
        Verdict.NOTE,
        Text(
            f"the browser's proxy is set by a PAC file ({address}), which Hayami does not run.\n"
            "If a request fails, ask the network's staff for the proxy's host and port, and put them in HTTPS_PROXY.",
            f"ブラウザーのプロキシは PAC ファイル（{address}）で設定されていますが、Hayami はこれを使いません。\n"
            "通信できないときは、ネットワークの担当者にプロキシのホスト名とポート番号を聞き、環境変数 HTTPS_PROXY に設定してください。",
        ),
    )


def _browser(failure: HayamiError | None) -> Finding:
    subject = Text("Browser and font", "ブラウザーとフォント")
    if failure:
        return Finding(subject, Verdict.FAILED, failure.text)
    return Finding(
        subject, Verdict.WELL, Text("charts and PDFs can be made.", "グラフと PDF を作れます。")
    )
