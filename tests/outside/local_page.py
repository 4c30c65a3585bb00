"""A `carhaul serve` that a test starts on a folder of its own, and generated tables to give it."""

import datetime
import http.client
import random
import re
import signal
import subprocess
from urllib.parse import urlencode

import openpyxl
from conftest import CARHAUL

HOSTILE = "<img src=x onerror=alert(1)>"
SITES = [
    ("id", "kind", "lat", "lon"),
    ("Wolfsburg", "warehouse", 52.42, 10.78),
    ("Berlin", "dc", 52.52, 13.41),
    ("Köln", "dc", 50.94, 6.96),
    (HOSTILE, "dc", 53.55, 9.99),
]


def orders(to_header="to"):
    """Five weeks of five cars each weekday, one of them a transfer."""
    chance, dcs = random.Random(1), [site[0] for site in SITES[2:]]
    rows = [("id", "ready_at", "from", to_header, "class")]
    for day in (day for day in range(33) if day % 7 < 5):
        ready = datetime.datetime(2027, 3, 1, 6) + datetime.timedelta(days=day)
        lanes = [("Wolfsburg", chance.choice(dcs)) for _ in range(4)] + [tuple(chance.sample(dcs, 2))]
        rows += [(f"V{day}-{car}", ready, *lane, chance.choice(["small", "large"])) for car, lane in enumerate(lanes)]
    return rows


def write_workbook(path, **sheets):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
    workbook.save(path)
    return path


def as_csv(rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


class Server:
    def __init__(self, folder):
        self.folder = folder
        self.start()

    def start(self):
        # A test runner that was started in the background passes on that Ctrl-C is ignored.
        self.process = subprocess.Popen(
            [CARHAUL, "serve", self.folder, "--no-open"],
            stdout=subprocess.PIPE,
            text=True,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
        self.address = self.process.stdout.readline().strip()
        found = re.fullmatch(r"(http://127\.0\.0\.1:(\d+))/\?token=([0-9a-f]{32})", self.address)
        self.origin, self.port, self.token = found[1], int(found[2]), found[3]

    def stop(self, how=signal.SIGKILL):
        self.process.send_signal(how)
        self.process.stdout.close()
        return self.process.wait(timeout=120)

    def connect(self):
        return http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)

    @property
    def cookie(self):
        return {"Cookie": f"carhaul-{self.port}={self.token}"}

    def send(self, method, path, body=None, headers=None):
        """With the cookie, unless headers are given. A dict is sent as a form. The answer has its `text`."""
        headers = dict(self.cookie if headers is None else headers)
        if isinstance(body, dict):
            body, headers["Content-Type"] = urlencode(body, doseq=True), "application/x-www-form-urlencoded"
        connection = self.connect()
        connection.request(method, path, body, headers)
        answer = connection.getresponse()
        answer.text = answer.read().decode(errors="replace")
        connection.close()
        return answer
