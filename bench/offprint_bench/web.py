"""A server on the loopback, and `wrk` as its clients. It needs the /proc of Linux."""

import json
import os
import shutil
import socket
import subprocess
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.error import HTTPError, URLError
from urllib.request import ProxyHandler, Request, build_opener

from .measure import BenchError

CLIENTS = 64
#: Asks for the paths of a file in turn, and prints what it counted as JSON.
SCRIPT = """
local requests, turn = {}, 0
function init(args)
  for path in io.lines(args[1]) do
    requests[#requests + 1] = wrk.format("GET", path, { Accept = args[2] })
  end
end
function request()
  turn = turn % #requests + 1
  return requests[turn]
end
function done(summary, latency)
  local e = summary.errors
  io.write(string.format("\\n[%d, %d, %d, %d]", summary.requests, summary.duration,
    e.connect + e.read + e.write + e.status + e.timeout, latency:percentile(99)))
end
"""


@dataclass(frozen=True)
class Load:
    """How a server bore its clients."""

    per_second: float
    slow_seconds: float
    cpu_seconds_each: float
    #: The server's own memory after a third of the time, and at the end.
    memory: tuple[int, int]


@dataclass(frozen=True)
class Server:
    address: str
    pid: int
    folder: Path

    def get(self, path: str, accept: str = "*/*") -> tuple[int, str]:
        request = Request(self.address + path, headers={"Accept": accept})
        try:
            with build_opener(ProxyHandler({})).open(request, timeout=600) as response:
                return response.status, response.read().decode()
        except HTTPError as error:
            return error.code, error.read().decode()

    def memory(self) -> int:
        status = Path(f"/proc/{self.pid}/status").read_text()
        return int(status.split("RssAnon:")[1].split()[0]) * 1024

    def cpu_seconds(self) -> float:
        fields = Path(f"/proc/{self.pid}/stat").read_text().rsplit(")", 1)[1].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    def load(self, paths: Sequence[str], accept: str, seconds: int) -> Load:
        """Has each client ask for one path after another. Any failed request is an error."""
        if shutil.which("wrk") is None:
            raise BenchError("wrk is not installed")
        script, listing = self.folder / "paths.lua", self.folder / "paths"
        script.write_text(SCRIPT)
        listing.write_text("\n".join(paths))
        options = ["-t1", f"-c{CLIENTS}", f"-d{seconds}s", "--timeout=30s", f"-s{script}"]
        command = ["wrk", *options, self.address, "--", str(listing), accept]
        cpu_before = self.cpu_seconds()
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as wrk:
            time.sleep(seconds / 3)
            early, output = self.memory(), wrk.communicate()[0]
        requests, micros, errors, slow = json.loads(output.splitlines()[-1])
        if errors or not requests:
            raise BenchError(f"{errors} of {requests} requests failed\n{output}")
        cpu = (self.cpu_seconds() - cpu_before) / requests
        return Load(requests / micros * 1e6, slow / 1e6, cpu, (early, self.memory()))


@contextmanager
def serving(argv: Sequence[str | Path], folder: Path) -> Iterator[Server]:
    """Runs a server that takes `--bind`, on a free port."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        bind = f"127.0.0.1:{free.getsockname()[1]}"
    with subprocess.Popen([*argv, "--bind", bind], stderr=subprocess.DEVNULL) as process:
        try:
            server = Server(f"http://{bind}", process.pid, folder)
            wait_until(lambda: server.get("/")[0] == 200, 60, f"{argv[0]} does not answer")
            yield server
        finally:
            process.terminate()


def wait_until(holds: Callable[[], bool], seconds: float, otherwise: str) -> None:
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        try:
            if holds():
                return
        except URLError:
            pass
        time.sleep(0.1)
    raise BenchError(otherwise)
