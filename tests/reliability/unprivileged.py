"""Runs the program as a user for whom permissions count."""

import os
import pwd
import shutil

from support.program import BINARY


def without_privileges(test):
    """Options for `run_program`. Root reads and writes everything, so it turns into nobody."""
    if os.geteuid() != 0:
        return {}
    nobody = pwd.getpwnam("nobody")
    for path in (test.scratch, *test.scratch.rglob("*")):
        os.chown(path, nobody.pw_uid, nobody.pw_gid, follow_symlinks=False)
    return {
        "executable": shutil.copy(BINARY, test.scratch / "vaultq"),  # The build may be private.
        "user": nobody.pw_uid,
        "group": nobody.pw_gid,
        "extra_groups": [],
    }
