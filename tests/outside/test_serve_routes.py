"""The addresses that each release's local page had. Their lists are taken from its `src/serve/routes.rs`."""

import re

from conftest import REPOSITORY
from local_page import Server


def test_the_released_routes_still_take_their_methods(tmp_path):
    lists = (REPOSITORY / "tests" / "released").glob("*/routes.txt")
    routes = {tuple(line.split()) for file in lists for line in file.read_text(encoding="utf-8").splitlines()}
    assert ("GET", "/") in routes
    server = Server(tmp_path)

    def methods_of(route):
        # No route takes this method, so the answer names the others and nothing is done.
        allowed = server.send("OPTIONS", re.sub(r"\{.+?\}", "name", route)).getheader("Allow", "")
        return re.findall(r"\w+", allowed)

    try:
        assert methods_of("/nowhere") == []
        assert [(method, route) for method, route in sorted(routes) if method not in methods_of(route)] == []
    finally:
        server.stop()
