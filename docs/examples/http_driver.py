"""A driver of kind `http`. Start it beside the target file: python http_driver.py 8490

[driver]
kind = "http"
url = "http://127.0.0.1:8490/"
"""

import json
import sys
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from command_driver import answer


class Handler(BaseHTTPRequestHandler):
    def do_POST(self) -> None:
        call = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        body = json.dumps(answer(call)).encode()
        self.send_response(200)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)


if __name__ == "__main__":
    with ThreadingHTTPServer(("127.0.0.1", int(sys.argv[1])), Handler) as server:
        print("Ready", flush=True)
        server.serve_forever()
