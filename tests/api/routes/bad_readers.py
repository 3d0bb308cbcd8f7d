"""Stand-ins for reading a file. They import little, since a new process loads them."""

import os
import signal
import time


def killed(*_):
    os.kill(os.getpid(), signal.SIGTERM)


def failing(*_):
    raise IndexError


def greedy(*_):
    return bytearray(4 << 30)


def hanging(*_):
    time.sleep(60)
