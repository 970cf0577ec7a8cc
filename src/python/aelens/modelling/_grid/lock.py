"""Keeps a file for one search, against others in any process.

The lock belongs to the open file. One of `lockf` would belong to the process, and end as soon as
anything in it closed the same file.
"""

from __future__ import annotations

import errno
import fcntl
import os
import struct
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

# The descriptor of each file that this process has locked, by device and inode. It also serves
# where the file system has no locks.
_held: dict[tuple[int, int], int] = {}


@contextmanager
def locked(descriptor: int, name: str) -> Iterator[None]:
    status = os.fstat(descriptor)
    key = status.st_dev, status.st_ino
    refusal = RuntimeError(f"another search is writing to {name}")
    if _held.setdefault(key, descriptor) != descriptor:
        raise refusal
    try:
        try:
            _set_lock(descriptor, True)
        except OSError as error:  # any other cause is a file system without locks
            if error.errno in (errno.EACCES, errno.EAGAIN):
                raise refusal from None
        yield
    finally:
        _held.pop(key, None)
        with suppress(OSError):
            _set_lock(descriptor, False)


def _set_lock(descriptor: int, wanted: bool) -> None:
    if sys.platform == "linux" and hasattr(fcntl, "F_OFD_SETLK"):
        # Unlike flock, this also meets the `lockf` of release 1.0. Linux's struct flock starts
        # with the type, and zeros in the rest mean the whole file.
        request = struct.pack("h62x", fcntl.F_WRLCK if wanted else fcntl.F_UNLCK)
        fcntl.fcntl(descriptor, fcntl.F_OFD_SETLK, request)
    else:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB if wanted else fcntl.LOCK_UN)


def _let_go_in_child() -> None:
    """A forked worker that outlived a killed search would otherwise keep the lock."""
    while _held:
        with open(os.devnull, "rb") as nothing:
            os.dup2(nothing.fileno(), _held.popitem()[1], inheritable=False)


os.register_at_fork(after_in_child=_let_go_in_child)
