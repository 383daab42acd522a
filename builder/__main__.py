"""The `hayami` command."""

import gc
import io
import os
import sys

from builder.problems import language


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a console's code page may lack a character
            stream.reconfigure(errors="backslashreplace", line_buffering=True)
    # Read ahead of the parser, because the help texts are in the chosen language too.
    words = [word for argument in sys.argv[1:] for word in argument.split("=", 1)]
    if "--lang" in words[:-1]:
        os.environ[language.VARIABLE] = words[words.index("--lang") + 1]
    # A build makes many small objects and few cycles. Even a nation's reissue stays below this.
    gc.set_threshold(1_000_000, 10, 10)
    # At the usual 5 ms, a thread that polls, sends or reads a worker's results waits that long
    # after each system call.
    sys.setswitchinterval(0.00005)
    from builder.commands.cli import cli

    try:
        cli(prog_name="hayami")
    finally:
        gc.freeze()  # spares the collector a last walk over the whole archive


if __name__ == "__main__":
    main()
