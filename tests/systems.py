"""What the tests do differently on Windows."""

import os
import shlex
import signal
import subprocess
import sys

import pytest

ON_WINDOWS = sys.platform == "win32"
posix_only = pytest.mark.skipif(ON_WINDOWS, reason="needs POSIX files or processes")
windows_only = pytest.mark.skipif(not ON_WINDOWS, reason="needs Windows")

# Settings of Popen that give a command a terminal of its own, as far as Ctrl-C goes.
APART = {"start_new_session": True}
if ON_WINDOWS:
    APART = {"creationflags": subprocess.CREATE_NO_WINDOW}

# Only a process at the same console can press its keys.
AT_THE_CONSOLE = """
import ctypes, sys
kernel = ctypes.WinDLL("kernel32")
kernel.FreeConsole()
if kernel.AttachConsole(int(sys.argv[1])):
    kernel.SetConsoleCtrlHandler(None, True)
    kernel.GenerateConsoleCtrlEvent(0, 0)
"""


def press_ctrl_c(process):
    """Like the key, it reaches a command that was started APART, and its children too."""
    if process.poll() is not None:
        return
    if ON_WINDOWS:
        presser = [sys._base_executable, "-S", "-c", AT_THE_CONSOLE, str(process.pid)]
        subprocess.run(presser, check=True, **APART)
    else:
        os.killpg(process.pid, signal.SIGINT)


def words_of(line):
    return shlex.split(line.replace("\\", "\\\\") if ON_WINDOWS else line)
