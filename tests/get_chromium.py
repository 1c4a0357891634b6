"""Install Chromium if there is none: `python -m tests.get_chromium`."""

import os
import shutil
import subprocess
import sys

from playwright.sync_api import Error, sync_playwright

from tests.serving import launch_chromium


def launches():
    with sync_playwright() as playwright:
        try:
            launch_chromium(playwright).close()
        except Error:
            return False
    return True


def installers():
    if shutil.which("apt-get"):
        sudo = [] if os.geteuid() == 0 else ["sudo"]
        yield [[*sudo, "apt-get", "update", "-qq"], [*sudo, "apt-get", "install", "-y", "-qq", "chromium"]]
    yield [[sys.executable, "-m", "playwright", "install", "--with-deps", "chromium"]]


def main():
    if launches():
        return
    for commands in installers():
        if all(subprocess.run(command).returncode == 0 for command in commands) and launches():
            return
    sys.exit("The browser tests need Chromium, and it could not be installed.")


if __name__ == "__main__":
    main()
