"""Labs that are made side by side get different ports."""

import subprocess
import sys

OTHER = """
import os
from as4cert.target.lab import free_port
os.getpid = lambda: 77
print(*(free_port() for _ in range(4)), flush=True)
input()
"""


def test_two_processes_that_share_a_block_share_no_port():
    command, pipes = [sys.executable, "-c", OTHER], subprocess.PIPE
    with subprocess.Popen(command, stdin=pipes, stdout=pipes, text=True) as first:
        taken = first.stdout.readline().split()
        second = subprocess.run(command, input="\n", capture_output=True, text=True, check=True)
        first.communicate("\n")
    assert len({*taken, *second.stdout.split()}) == 8
