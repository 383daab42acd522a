"""Says why a request failed, and what to do about it."""

import ssl
from collections.abc import Set

import httpx

from builder.problems import HayamiError
from builder.system.network.proxies import is_pac_file, system_pac_file, without_password

_WINDOWS_SIGN_INS = {"ntlm": "NTLM", "negotiate": "Negotiate", "kerberos": "Kerberos"}
_ASK_FOR_PROXY_EN = "Ask the network's staff for an HTTP proxy's host and port, and put them in HTTPS_PROXY (docs/tasks/networks.md)."
_ASK_FOR_PROXY_JA = "ネットワークの担当者に HTTP プロキシのホスト名とポート番号を聞き、環境変数 HTTPS_PROXY に設定してください（docs/ja/tasks/networks.md）。"


class NetworkError(HayamiError):
    def __init__(
        self, en: str, ja: str, passing: bool = False, http: int = 0, location: str = ""
    ) -> None:
        super().__init__(en, ja)
        self.passing = passing  # another try may well succeed
        self.http = http
        self.location = location  # where a redirect leads


def too_large(most: int) -> NetworkError:
    return NetworkError(
        f"It is over the limit of {most // 1000:,} kB.",
        f"上限（{most // 1000:,} kB）を超えています。",
    )


def unusable_proxy(proxy: str) -> NetworkError:
    shown = without_password(proxy)
    if proxy.lower().startswith("socks"):
        return NetworkError(
            f"The proxy {shown} is a SOCKS proxy, which Hayami cannot use.\n{_ASK_FOR_PROXY_EN}",
            f"プロキシ {shown} は SOCKS のため、使えません。\n{_ASK_FOR_PROXY_JA}",
        )
    return NetworkError(
        f"The proxy's address {shown} cannot be read.\nWrite HTTPS_PROXY as http://host:port, and percent-encode any symbol in a password.",
        f"プロキシのアドレス {shown} を読み取れません。\nHTTPS_PROXY は http://ホスト名:ポート番号 の形で書き、パスワードの記号は %23 のように符号化してください。",
    )


def explained(failure: Exception, proxy: str | None, sign_ins: Set[str]) -> NetworkError:
    """`sign_ins` are those that the proxy offered, if it asked for one."""
    response = failure.response if isinstance(failure, httpx.HTTPStatusError) else None
    status = response.status_code if response else 0
    cause = f"HTTP {status}" if status else str(failure) or type(failure).__name__
    unreached = isinstance(failure, httpx.ConnectError | httpx.ConnectTimeout)
    if _is_untrusted(failure):
        return _untrusted(cause)
    if sign_ins & _WINDOWS_SIGN_INS.keys() and "basic" not in sign_ins:
        return _needs_windows_sign_in(sign_ins)
    if proxy and is_pac_file(proxy):
        return _needs_pac_file(cause, proxy)
    if isinstance(failure, httpx.ProxyError) or status == 407 or (unreached and proxy):
        return _proxy_failed(cause)
    if unreached and (pac_file := system_pac_file()):
        return _needs_pac_file(cause, pac_file)
    return NetworkError(
        f"Could not be fetched ({cause}).",
        f"取得できません（{f'HTTP {status}' if status else '応答がありません'}）。",
        passing=not 0 < status < 500,
        http=status,
        location=str(response.next_request.url) if response and response.next_request else "",
    )


def _is_untrusted(failure: BaseException | None) -> bool:
    while failure and not isinstance(failure, ssl.SSLCertVerificationError):
        failure = failure.__cause__ or failure.__context__
    return failure is not None


def _untrusted(cause: str) -> NetworkError:
    return NetworkError(
        f"Its certificate is not trusted ({cause}).\nCheck this machine's clock. Where a proxy inspects TLS, add its certificate to the system's store.",
        f"証明書を信頼できません（{cause}）。\nこのパソコンの時計を確かめてください。通信を検査するプロキシがあれば、その証明書を OS に登録します。",
    )


def _needs_windows_sign_in(sign_ins: Set[str]) -> NetworkError:
    names = "/".join(name for scheme, name in _WINDOWS_SIGN_INS.items() if scheme in sign_ins)
    return NetworkError(
        f"The proxy asks for a Windows sign-in ({names}), which Hayami cannot give.\n"
        "Ask the network's staff to let this machine through without one, or for an account with Basic authentication (docs/tasks/networks.md).",
        f"プロキシが Windows 認証（{names}）を求めていますが、Hayami は対応していません。\n"
        "このパソコンを認証なしで通すか、Basic 認証のアカウントを発行するよう、ネットワークの担当者に依頼してください。",
    )


def _needs_pac_file(cause: str, pac_file: str) -> NetworkError:
    shown = without_password(pac_file)
    return NetworkError(
        f"Could not be fetched ({cause}). The proxy is set by a PAC file ({shown}), which Hayami cannot run.\n{_ASK_FOR_PROXY_EN}",
        f"取得できません（{cause}）。プロキシが PAC ファイル（{shown}）で設定されていますが、Hayami は対応していません。\n{_ASK_FOR_PROXY_JA}",
        passing=True,  # a direct connection may be allowed, and only down for now
    )


def _proxy_failed(cause: str) -> NetworkError:
    return NetworkError(
        f"The proxy failed ({cause}).\nCheck HTTPS_PROXY, or the system's proxy settings, with any user name and password.",
        f"プロキシを通れません（{cause}）。\n環境変数 HTTPS_PROXY か OS のプロキシ設定（ユーザー名・パスワードを含む）を確かめてください。",
        passing=True,
    )
