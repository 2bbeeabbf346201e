"""Talks to a running program, by waiting for its output and never for the clock."""

import codecs
import errno
import fcntl
import os
import re
import select
import subprocess
import termios
import time

TIMEOUT = 120  # Seconds. Only a failing test waits this long.


def without_escapes(text):
    return re.sub(r"\x1b\[[0-9;?]*[A-Za-z@]", "", text)


class Reader:
    """Text from a pipe or terminal, less carriage returns."""

    def __init__(self, descriptor):
        self.descriptor = descriptor
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")
        self._unread = ""

    def _fill(self, deadline, wanted):
        if not select.select([self.descriptor], [], [], max(0, deadline - time.monotonic()))[0]:
            raise AssertionError(f"timed out waiting for {wanted!r} after {self._unread!r}")
        try:
            data = os.read(self.descriptor, 65536)
        except OSError as error:
            if error.errno != errno.EIO:  # How a terminal reports its end.
                raise
            data = b""
        self._unread += self._decoder.decode(data).replace("\r", "")
        return bool(data)

    def expect(self, wanted):
        """Reads up to and including the text `wanted`, and gives what was read."""
        deadline = time.monotonic() + TIMEOUT
        while wanted not in self._unread:
            if not self._fill(deadline, wanted):
                raise AssertionError(f"the output ended without {wanted!r}: {self._unread!r}")
        before, _, self._unread = self._unread.partition(wanted)
        return before + wanted

    def read_to_end(self):
        deadline = time.monotonic() + TIMEOUT
        while self._fill(deadline, "the end"):
            pass
        text, self._unread = self._unread, ""
        return text


class Terminal(Reader):
    """A program whose controlling terminal is a pseudo-terminal, so that Ctrl-C reaches it."""

    def __init__(self, command, env, cwd, columns=80, rows=24):
        ours, theirs = os.openpty()
        super().__init__(ours)
        self.resize(columns, rows)
        self.process = subprocess.Popen(
            command,
            stdin=theirs,
            stdout=theirs,
            stderr=theirs,
            env=env,
            cwd=cwd,
            start_new_session=True,
            preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0),
        )
        os.close(theirs)

    def resize(self, columns, rows=24):
        termios.tcsetwinsize(self.descriptor, (rows, columns))

    def type(self, keys):
        os.write(self.descriptor, keys.encode())

    def wait(self):
        return self.process.wait(TIMEOUT)

    def close(self):
        self.process.kill()
        self.process.wait()
        os.close(self.descriptor)
