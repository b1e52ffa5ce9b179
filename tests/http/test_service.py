import concurrent.futures
import gzip
import json
import re
import select
import signal

import pytest

from support import trees
from support.client import OPENAPI, Client, checked
from support.service import LAYOUTS, receive


def test_health_and_description_are_served(client):
    assert client.call("GET", "/healthz").status == 200
    head = client.send("HEAD", "/healthz")
    assert (head.status, head.body) == (200, b"")
    assert client.call("GET", "/openapi.json").body == OPENAPI


def test_answer_carries_its_timing(client, shop):
    assert re.fullmatch(r"parse;dur=[\d.]+, queue;dur=[\d.]+, solve;dur=[\d.]+, write;dur=[\d.]+",
                        client.post(shop).headers["Server-Timing"])


@pytest.mark.parametrize("accept, coding", [
    ("br, GZIP;q=0.5", "gzip"), ("*", "gzip"), ("*, gzip;q=0", None), ("br", None)])
def test_gzip_works_both_ways(client, shop, accept, coding):
    text = json.dumps(shop).encode() + b" " * 1000000
    reply = client.post(gzip.compress(text[:50]) + gzip.compress(text[50:]),
                        headers={"Content-Encoding": "gzip", "Accept-Encoding": accept})
    assert reply.headers["Content-Encoding"] == coding
    assert reply.body == client.layout(shop)


def test_concurrent_requests_each_get_their_own_answer(client):
    def fetch(seed):
        return client.send("POST", LAYOUTS, json.dumps(trees.balanced(5, 3, seed))).body

    with concurrent.futures.ThreadPoolExecutor(16) as threads:
        together = list(threads.map(fetch, range(64)))
    assert len(set(together)) == 64 and together == [fetch(seed) for seed in range(64)]


def test_client_that_leaves_harms_nothing(client, shop):
    for length in None, 10 ** 6:
        connection = client.connect()
        connection.request("POST", LAYOUTS, json.dumps(trees.flat(2000)),
                           {"Content-Length": length} if length else {})
        connection.close()
    assert client.post(shop).status == 200


def test_request_that_is_open_at_sigterm_is_answered(shop):
    body = json.dumps(shop).encode()
    with Client("--drain", "60") as service:
        connection = service.connect()
        connection.request("POST", LAYOUTS,
                           headers={"Content-Length": len(body), "Expect": "100-continue"})
        assert connection.sock.recv(100).startswith(b"HTTP/1.1 100")
        service.process.send_signal(signal.SIGTERM)
        with pytest.raises(ConnectionError):
            for _ in range(100000):
                service.send("GET", "/healthz")
        connection.send(body)
        assert receive(connection).status == 200
        service.process.wait(60)


def test_full_queue_refuses_and_a_stop_without_drain_cancels():
    body = json.dumps(trees.flat(100000))
    with Client("--workers", "1", "--queue", "1", "--drain", "0") as service:
        connections = [service.connect() for _ in range(3)]
        for connection in connections:
            connection.request("POST", LAYOUTS + "&quality=best", body)
        assert select.select([connection.sock for connection in connections], [], [], 60)[0]
        assert service.call("GET", "/healthz").status == 200
        service.process.send_signal(signal.SIGTERM)
        replies = [checked("POST", LAYOUTS, receive(connection)) for connection in connections]
        service.process.wait(60)
    assert {(r.status, r.body["code"]) for r in replies} == {(503, "busy"), (503, "cancelled")}
