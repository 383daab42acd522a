"""Requests to the public site, made as a reader's browser would make them."""

from collections.abc import Mapping
from datetime import timedelta

import httpx

from builder.system.network import HttpResponse, Network, NetworkError

_MOST_REDIRECTS = 5


class VisitingNetwork(Network):
    """Follows redirects within one origin: some hosts send x.html on to x."""

    greatest_age = timedelta()  # of the answers so far

    def get(
        self,
        url: str,
        most: int,
        headers: Mapping[str, str] | None = None,
        *,
        seconds: float | None = None,
    ) -> HttpResponse:
        for _ in range(_MOST_REDIRECTS + 1):
            try:
                answer = super().get(url, most, headers, seconds=seconds)
            except NetworkError as failure:
                if not failure.location:
                    raise
                if _origin(failure.location) != _origin(url):
                    raise _redirected_away(failure.location) from None
                url = failure.location
            else:
                self.greatest_age = max(self.greatest_age, answer.age)
                return answer
        raise NetworkError(
            f"It is redirected more than {_MOST_REDIRECTS} times.\nCheck the host's redirect rules.",
            f"転送が{_MOST_REDIRECTS}回を超えました。\nサーバーの転送（リダイレクト）の設定を確かめてください。",
        )


def _origin(url: str) -> tuple[str, str, int | None]:
    address = httpx.URL(url)
    return address.scheme, address.host, address.port


def _redirected_away(location: str) -> NetworkError:
    return NetworkError(
        f"It is redirected to another site, {location}, which was not contacted.\nIf the site has moved there, change base_url.",
        f"別のサイト（{location}）へ転送されるため、確かめていません。\nサイトがそちらに移ったのなら、base_url を書き換えてください。",
    )
