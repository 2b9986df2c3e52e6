"""The reference's driver of kind `command`: it hands each call to a running `as4cert serve`.

Started once for every call, so it imports next to nothing.
"""

import os
import socket
import sys

URL_FILE = "driver.url"
_ABSENT = (
    b'{"status": "unsupported", "reason": "it is the driver of the reference,'
    b' and `as4cert serve` is not running for this target"}'
)


def relay(state: str, call: bytes) -> bytes:
    try:
        with open(os.path.join(state, URL_FILE), encoding="ascii") as file:  # noqa: PTH118, PTH123
            port, _, path = file.read().rpartition(":")[2].partition("/")
        with socket.create_connection(("127.0.0.1", int(port))) as link:
            head = f"POST /{path} HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n"
            link.sendall(f"{head}Content-Length: {len(call)}\r\n\r\n".encode() + call)
            return link.makefile("rb").read().partition(b"\r\n\r\n")[2] or _ABSENT
    except (OSError, ValueError):
        return _ABSENT


if __name__ == "__main__":
    sys.stdout.buffer.write(relay(sys.argv[1], sys.stdin.buffer.read()))
