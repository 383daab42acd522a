"""Says why a browser could not be driven, or could not print."""

from builder.browser.locate import BrowserError
from builder.problems.language import Text

Faults = dict[str | None, Text]  # by browser
_PLAYWRIGHTS_BROWSER = "Playwright Chromium"
# What Chrome and Edge print under the policy, before they leave Playwright waiting.
_POLICY_SIGN = "remote debugging is disallowed"
BARRED = Text(
    "the policy RemoteDebuggingAllowed does not let Hayami control it. If your administrator changes that policy, start Hayami again",
    "ポリシー RemoteDebuggingAllowed で操作が禁止されています。管理者が解除したら、Hayami を起動し直してください",
)


def cause_of(failure: Exception, limit: float) -> Text:
    if _POLICY_SIGN in str(failure):
        return BARRED
    if line := str(failure).partition("\n")[0]:
        return Text(line, line)
    return Text(f"no answer in {limit:g} s", f"{limit:g}秒待っても応答がありません")


def _listed(faults: Faults) -> Text:
    named = [(path or _PLAYWRIGHTS_BROWSER, cause) for path, cause in faults.items()]
    return Text(
        "".join(f"\n  {name}: {cause.en}" for name, cause in named),
        "".join(f"\n  {name}: {cause.ja}" for name, cause in named),
    )


def passed_over(faults: Faults, used: str | None) -> Text:
    listed, name = _listed(faults), used or _PLAYWRIGHTS_BROWSER
    return Text(
        f"Hayami could not control a browser, so {name} is used.{listed.en}\n"
        "To save the wait, name the one that works in HAYAMI_CHROMIUM.",
        f"操作できないブラウザーがあるため、{name} を使います。{listed.ja}\n"
        "使えるものを HAYAMI_CHROMIUM で指定すると、待ち時間がなくなります。",
    )


class UndrivableError(BrowserError):
    def __init__(self, faults: Faults) -> None:
        listed = _listed(faults)
        super().__init__(
            f"Hayami found no browser that it can control.{listed.en}\n"
            "Install Chromium, Chrome or Edge, or name one in HAYAMI_CHROMIUM. Then build again.\n"
            "On a managed PC, ask whether the policy RemoteDebuggingAllowed is off.",
            f"操作できるブラウザーがありません。{listed.ja}\n"
            "Edge・Chrome・Chromium を入れるか HAYAMI_CHROMIUM で場所を指定し、もう一度ビルドしてください。\n"
            "管理された PC では、ポリシー RemoteDebuggingAllowed が無効になっていないか、管理者に確かめてください。",
        )


class MissingFontError(BrowserError):
    def __init__(self, font: str) -> None:
        super().__init__(
            f"The font {font} is not installed, so no PDF was printed.\n"
            "Debian: apt-get install fonts-morisawa-bizud-gothic. Windows: add the Japanese Supplemental Fonts.",
            f"フォント {font} がないため、PDF を作れませんでした。\n"
            "Windows では「日本語補助フォント」を、Debian では fonts-morisawa-bizud-gothic を入れてください。",
        )
