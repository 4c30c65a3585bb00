"""What the local page refuses. Every request goes to a server that the test has started."""

import html
import re
import time
from contextlib import suppress
from urllib.parse import quote

import psutil
import pytest
from conftest import REPOSITORY, SCENARIO, SITES, carhaul
from local_page import Server

SECRET = "id,kind,lat,lon\nTopSecret,warehouse,30,114\nB,dc,31,115\n"
ROUTES = re.findall(r'\.route\("(.+?)"', (REPOSITORY / "src" / "serve" / "routes.rs").read_text())


@pytest.fixture
def server(tmp_path):
    """Its folder has the scenario `mine`, and beside it lies what must stay out of reach."""
    for folder, sites in [("served/mine", SITES), ("outside", SECRET)]:
        (tmp_path / folder).mkdir(parents=True)
        (tmp_path / folder / "sites.csv").write_text(sites, encoding="utf-8")
        scenario = SCENARIO if sites == SITES else SCENARIO.replace("武汉", "TopSecret")
        (tmp_path / folder / "scenario.toml").write_text(scenario, encoding="utf-8")
    outside = {path: path.read_bytes() for path in (tmp_path / "outside").iterdir()}
    server = Server(tmp_path / "served")
    yield server
    server.stop()
    assert sorted(path.name for path in tmp_path.iterdir()) == ["outside", "served"]
    assert {path: path.read_bytes() for path in (tmp_path / "outside").iterdir()} == outside


def ask(server, scenario, name):
    """The page of a run once it has ended."""
    assert server.send("POST", "/ask", {"file": scenario, "ask": "run"}).status == 303
    deadline = time.monotonic() + 120
    while '"is_open":true' in server.send("GET", f"/progress/{name}").text:
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return html.unescape(server.send("GET", f"/results/{name}").text)


def test_it_listens_on_the_loopback_alone_with_a_new_token_each_time(server):
    sockets = psutil.Process(server.process.pid).net_connections()
    assert [tuple(one.laddr) for one in sockets] == [("127.0.0.1", server.port)]
    old = server.token
    server.stop()
    server.start()
    assert server.send("GET", f"/?token={old}", headers={}).status == 403
    refused = carhaul(server.folder, f"serve --no-open --port {server.port}", check=False)
    assert refused.returncode == 1 and "choose another" in refused.stderr
    assert "another carhaul is serving this folder" in carhaul(server.folder, "serve --no-open", check=False).stderr


def test_every_route_is_refused_without_the_token(server):
    assert len(ROUTES) >= 16 and "/" in ROUTES
    wrong = server.token[:-1] + "x"
    tries = [("", {}), ("?token=", {}), (f"?token={wrong}", {}), ("", {"Cookie": f"carhaul-{server.port}={wrong}"})]
    for path in [re.sub(r"\{.+?\}", "app.js", route) for route in ROUTES] + ["/nowhere"]:
        for method in ["GET", "HEAD", "POST", "PUT", "OPTIONS"]:
            for query, headers in tries:
                answer = server.send(method, path + query, headers=headers)
                assert (answer.status, answer.getheader("Set-Cookie")) == (403, None), (method, path)


def test_the_token_gets_a_cookie_that_no_script_and_no_other_site_can_use(server):
    answer = server.send("GET", f"/?token={server.token}", headers={})
    cookie, *attributes = answer.getheader("Set-Cookie").split("; ")
    assert (answer.status, set(attributes)) == (200, {"Path=/", "HttpOnly", "SameSite=Strict"})
    assert "default-src 'none'" in answer.getheader("Content-Security-Policy")
    assert server.send("GET", "/", headers={"Cookie": f"other=1; {cookie}", "Origin": server.origin}).status == 200


def test_a_foreign_host_or_origin_is_refused_even_with_the_token(server):
    own, other = server.port, server.port + 1
    hosts = [f"foreign.example:{own}", f"127.0.0.1.foreign.example:{own}", f"127.0.0.1:{other}", "127.0.0.1", ""]
    origins = ["http://foreign.example", f"http://127.0.0.1:{other}", f"https://127.0.0.1:{own}", "null"]
    for header in [{"Host": host} for host in hosts] + [{"Origin": origin} for origin in origins]:
        for method, path, form in [("GET", "/", None), ("POST", "/examples", {"example": "scenario"})]:
            assert server.send(method, f"{path}?token={server.token}", form, server.cookie | header).status == 403, (
                header
            )
    assert server.send("GET", "/", headers=server.cookie | {"Sec-Fetch-Site": "same-site"}).status == 403
    assert not (server.folder / "central-china").exists()


def test_no_address_reads_outside_the_folder(server):
    outside = server.folder.parent / "outside"
    (server.folder / "link").symlink_to(outside)
    assert "Download the workbook" in ask(server, "mine/scenario.toml", "mine")
    paths = [
        f"/{page}?file={quote(file)}"
        for page in ["network", "settings", "ask", "what-if"]
        for file in ["../outside/scenario.toml", f"{outside}/scenario.toml", "link/scenario.toml"]
    ]
    paths += ["/results/mine/../../../outside/sites.csv", "/results/mine/..%2F..%2F..%2Foutside%2Fsites.csv"]
    paths += [
        f"/results/mine/{outside}/sites.csv",
        "/results/..%2F..%2Foutside/sites.csv",
        "/results/../mine/sites.csv",
    ]
    paths += ["/import/..%2F..%2Foutside", "/play/..%2F..%2Foutside", "/assets/..%2F..%2Foutside%2Fsites.csv"]
    for path in paths:
        answer = server.send("GET", path)
        assert answer.status in (400, 404) and "TopSecret" not in answer.text, path
    assert "link" not in server.send("GET", "/").text.split("<h2>Scenarios")[1]
    assert server.send("GET", "/results/mine/sites.csv").status == 200
    (server.folder / "output" / "mine" / "leak.csv").symlink_to(outside / "sites.csv")
    assert server.send("GET", "/results/mine/leak.csv").status == 400


@pytest.mark.parametrize(
    "line",
    [
        'extends = "../../../outside"',
        'extends = "../../mine"\nnetwork.sites = "../../../outside/sites.csv"',
        'extends = "../../mine"\nnetwork.sites = "OUTSIDE/sites.csv"',
        'extends = "../../mine"\nnetwork.sites = "../../link.csv"',
        'extends = "../../mine"\nfleet = "OUTSIDE"',
    ],
)
def test_an_uploaded_scenario_reads_nothing_outside(server, line):
    outside = server.folder.parent / "outside"
    (server.folder / "link.csv").symlink_to(outside / "sites.csv")
    assert server.send("POST", "/uploads", {"name": "sent.toml"}).text == "sent"
    assert server.send("PUT", "/uploads/sent/scenario.toml", line.replace("OUTSIDE", str(outside))).status == 204
    shown = html.unescape(server.send("GET", server.send("GET", "/import/sent").getheader("Location")).text)
    for page in [shown, ask(server, "uploads/sent/scenario.toml", "uploads-sent")]:
        assert "is no file within the page's folder" in page and "TopSecret" not in page


def test_a_correction_reads_nothing_outside(server):
    server.send("POST", "/examples", {"example": "workbook"})
    page = html.unescape(server.send("GET", "/import/haulier?set=network.sites=../outside/sites.csv").text)
    assert "is no file within the page's folder" in page and "TopSecret" not in page


@pytest.mark.parametrize("link", ["output", "output/mine", "output/mine/inputs", "output/mine/.carhaul/lock"])
def test_results_are_not_written_through_a_link(server, link):
    outside = server.folder.parent / "outside"
    (server.folder / link).parent.mkdir(parents=True, exist_ok=True)
    (server.folder / link).symlink_to(outside / "sites.csv" if link.endswith("lock") else outside)
    assert "put a copy" in ask(server, "mine/scenario.toml", "mine")


def test_no_name_writes_outside_or_over_a_file(server):
    server.send("POST", "/examples", {"example": "workbook"})
    (server.folder / "link").symlink_to(server.folder.parent / "outside")
    (server.folder / "uploads" / "haulier" / "link.csv").symlink_to(server.folder.parent / "outside" / "new.csv")
    before = sorted(server.folder.rglob("*"))
    for name in ["../../../outside/x", "..\\x", str(server.folder.parent / "x"), "..", ".hidden", "nul", "a\0b", "c:x"]:
        assert server.send("POST", "/uploads", {"name": name}).status == 400
        assert server.send("PUT", f"/uploads/haulier/{quote(name, safe='')}", "x").status == 400
        assert "cannot be a file" in server.send("POST", "/import/haulier", {"name": name}).text
        assert "cannot be a file" in server.send("POST", "/what-if", {"file": "mine/scenario.toml", "name": name}).text
    assert "no file within" in server.send("POST", "/import/haulier", {"name": "link"}).text
    assert "is not replaced" in server.send("POST", "/import/haulier", {"name": "mine"}).text
    assert "is taken" in server.send("POST", "/what-if", {"file": "mine/scenario.toml", "name": "scenario"}).text
    for path in ["haulier/haulier.xlsx", "haulier/link.csv?replace", "..%2Fmine/x.csv"]:
        assert server.send("PUT", f"/uploads/{path}", "x").status == 400
    assert sorted(server.folder.rglob("*")) == before


@pytest.mark.parametrize("stem", ["a" * 116, "я" * 116, "车" * 83], ids=["latin", "cyrillic", "chinese"])
def test_a_name_may_be_as_long_as_its_characters_and_the_file_system_allow(server, stem):
    """With `.csv`, these have 120 characters, 120 characters of 236 bytes, and 253 bytes."""
    for _ in range(2):
        upload = server.send("POST", "/uploads", {"name": f"{stem}.csv"}).text
        assert server.send("PUT", quote(f"/uploads/{upload}/{stem}.csv"), "x").status == 204
        assert (server.folder / "uploads" / upload / f"{stem}.csv").read_text() == "x"
    refused = server.send("POST", "/uploads", {"name": f"{stem}{stem[0]}.csv"})
    assert refused.status == 400 and ("255 bytes" if "车" in stem else "120 characters") in refused.text


def test_results_of_a_scenario_with_long_names_get_a_folder(server):
    long = "车" * 80
    (server.folder / long).mkdir()
    (server.folder / long / f"{long}.toml").write_text('extends = "../mine"')
    asked = server.send("POST", "/ask", {"file": f"{long}/{long}.toml", "ask": "run"})
    name = asked.getheader("Location").split("/")[-1]
    assert "Download the workbook" in ask(server, f"{long}/{long}.toml", name)


def test_a_stored_page_is_never_run(server):
    ask(server, "mine/scenario.toml", "mine")
    for name in ["report.html", "other.html"]:
        (server.folder / "output" / "mine" / name).write_text("<script>planted()</script>")
    assert "planted" not in server.send("GET", "/results/mine/report.html").text
    other = server.send("GET", "/results/mine/other.html")
    assert other.getheader("Content-Disposition").startswith("attachment")
    assert other.getheader("Content-Type") == "application/octet-stream"


def test_an_upload_past_the_limit_is_refused_before_it_is_kept(server):
    server.send("POST", "/uploads", {"name": "big.csv"})
    # Refused on its word, as no body follows.
    announced = server.send("PUT", "/uploads/big/big.csv", headers=server.cookie | {"Content-Length": (256 << 20) + 1})
    assert announced.status == 413 and "limit of 256 MB" in announced.text

    def megabytes():
        for sent in range(300):
            if sent == 200:
                held.append(psutil.Process(server.process.pid).memory_info())
            yield b"x" * (1 << 20)

    held, connection = [], server.connect()
    with suppress(ConnectionError):
        connection.request("PUT", "/uploads/big/big.csv", megabytes(), server.cookie)
        assert connection.getresponse().status == 413
    connection.close()
    assert held[0].rss - held[0].shared < 100 << 20
    assert server.send("GET", "/").status == 200
    assert list((server.folder / "uploads" / "big").iterdir()) == []
    with suppress(ConnectionError):
        assert server.send("POST", "/ask", {"file": "x" * (3 << 20)}).status == 413
