import json

from support.client import Client


def follow(service, target, headers=None):
    connection = service.connect()
    connection.request("GET", target, headers=headers or {})
    response = connection.getresponse()
    assert (response.status, response.headers["Content-Type"]) == (200, "text/event-stream")
    return response


def revisions(response):
    fields = {}
    for line in response:
        name, _, value = line.decode().rstrip("\n").partition(": ")
        if value:
            fields[name] = value
        elif not name and fields:
            assert fields["event"] == "revision"
            assert json.loads(fields["data"])["revision"] == int(fields["id"])
            yield int(fields.pop("id"))
            fields.clear()


def test_each_change_is_one_event_until_the_layout_goes(client, shop):
    path, other = client.create(shop), client.create(shop)
    streams = [revisions(follow(client, f"{path}/events")) for _ in range(3)]
    follow(client, f"{path}/events").close()
    client.ok("PUT", path, shop)
    assert [next(stream) for stream in streams] == [2] * 3
    client.ok("PUT", other, shop)
    client.patch(f"{path}?preview=true", {"op": "remove", "id": "/bakery"})
    client.patch(path, {"op": "remove", "id": "/bakery"})
    client.ok("DELETE", path)
    assert [list(stream) for stream in streams] == [[3]] * 3


def test_stream_resumes_and_ends_when_the_service_stops(shop):
    with Client("--drain", "10m") as service:
        path = service.create(shop)
        for _ in range(3):
            service.ok("PUT", path, shop)
        streams = [follow(service, f"{path}/events?revision=1", {"Last-Event-ID": "2"}),
                   follow(service, f"{path}/events?revision=1"),
                   follow(service, f"{path}/events", {"Last-Event-ID": "9"})]
    assert [list(revisions(stream)) for stream in streams] == [[3, 4], [2, 3, 4], [4]]
