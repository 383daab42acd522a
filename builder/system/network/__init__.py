"""Every request that Hayami makes: the system's certificates and proxy, and bounded downloads."""

import re
import ssl
import threading
from collections.abc import Mapping
from datetime import timedelta
from typing import NamedTuple

import httpx
import truststore

from builder.system.clock import Clock
from builder.system.network.failures import NetworkError, explained, too_large, unusable_proxy
from builder.system.network.proxies import ProxyChallenge, proxy_for

__all__ = ["STALL_SECONDS", "HttpResponse", "Network", "NetworkError"]

STALL_SECONDS = 20.0
_SLOWEST = 50_000  # bytes a second: under half of what a 1 Mbit/s line carries


class HttpResponse(NamedTuple):
    body: bytes | None  # None if it has not changed
    headers: httpx.Headers

    @property
    def age(self) -> timedelta:
        """How long caches have held it. An invalid Age counts as none (RFC 9111, section 5.1)."""
        seconds = self.headers.get("Age", "").partition(",")[0].strip()
        return timedelta(seconds=int(seconds) if re.fullmatch("[0-9]{1,10}", seconds) else 0)


class Network:
    """No redirect is followed, since one could lead to another host. Threads may share one."""

    def __init__(self, clock: Clock, transport: httpx.BaseTransport | None = None) -> None:
        self._clock, self._transport = clock, transport
        self._clients: dict[str | None, httpx.Client] = {}  # by proxy
        self._lock = threading.Lock()

    def close(self) -> None:
        with self._lock:
            for client in self._clients.values():
                client.close()

    def get(
        self,
        url: str,
        most: int,
        headers: Mapping[str, str] | None = None,
        *,
        seconds: float | None = None,
    ) -> HttpResponse:
        """`seconds` replaces STALL_SECONDS for this request."""
        stall = STALL_SECONDS if seconds is None else seconds
        proxy, challenge = None, ProxyChallenge()
        try:
            proxy = None if self._transport else proxy_for(url)
            client = self._client(proxy)
            deadline = self._clock.monotonic() + stall
            with client.stream(
                "GET", url, headers=headers, timeout=stall, extensions={"trace": challenge.note}
            ) as response:
                return self._read(response, most, deadline)
        except (httpx.HTTPError, httpx.InvalidURL, ssl.SSLError) as failure:
            raise explained(failure, proxy, challenge.schemes) from None

    def _client(self, proxy: str | None) -> httpx.Client:
        with self._lock:
            if proxy not in self._clients:
                self._clients[proxy] = self._open(proxy)
            return self._clients[proxy]

    def _open(self, proxy: str | None) -> httpx.Client:
        try:
            return httpx.Client(
                verify=truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT),
                transport=self._transport,
                proxy=proxy,
                # httpx would parse every proxy variable now, and refuse all requests for a fault in one.
                trust_env=False,
                headers={"User-Agent": "hayami"},
            )
        except (ImportError, ValueError, httpx.InvalidURL):
            if not proxy:
                raise
            raise unusable_proxy(proxy) from None

    def _read(self, response: httpx.Response, most: int, deadline: float) -> HttpResponse:
        """Each byte received extends the deadline, so a large file can finish on a slow connection."""
        if response.status_code == 304:
            return HttpResponse(None, response.headers)
        response.raise_for_status()
        body = bytearray()
        for chunk in response.iter_bytes():
            body += chunk
            if len(body) > most:
                raise too_large(most)
            if self._clock.monotonic() > deadline + len(body) / _SLOWEST:
                raise httpx.ReadTimeout("the line is too slow")
        return HttpResponse(bytes(body), response.headers)
