"""Starts `PMVIZ explore LOG`, and fetches its page and every file that the page names."""

import re
import subprocess
import sys
from urllib.parse import urljoin
from urllib.request import ProxyHandler, build_opener

pmviz, log = sys.argv[1:]
command = [pmviz, "explore", "--no-browser", log]
with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as server:
    try:
        address = next(found[0] for line in server.stdout if (found := re.search(r"http://127\S+", line)))
        fetch = build_opener(ProxyHandler({})).open
        page = fetch(address, timeout=30).read().decode()
        files = re.findall(r'(?:src|href)="([^":]+)"', page)
        assert files, "the page names no script"
        for name in files:
            assert fetch(urljoin(address, name), timeout=30).read(), f"{name} is empty"
    finally:
        server.terminate()
