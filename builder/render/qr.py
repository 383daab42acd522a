"""QR codes, as inline SVG."""

from functools import cache

from markupsafe import Markup

from builder.system.cache import code_version, digest, shared

_MASK = 2  # any mask is valid, and trying all eight takes five times as long


@cache
def shared_qr(url: str) -> Markup:
    """For an address that many records print. It is kept, so that a reissue need not draw it."""
    version = code_version("render", ("segno",))
    return Markup(shared(f"qr/{digest(url)}", version, lambda: _drawn(url, error="l", mask=None)))


def wall_qr(url: str) -> Markup:
    """For an address that one page prints. Paper on a wall gets marked, so it corrects more errors."""
    return Markup(_drawn(url, error="m", mask=_MASK))


def _drawn(url: str, error: str, mask: int | None) -> str:
    import segno  # slow to import

    code = segno.make_qr(url, error=error, mask=mask)
    return code.svg_inline(omitsize=True, svgclass=None, lineclass=None, border=4)
