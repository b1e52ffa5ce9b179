import json

import pytest

from support import trees
from support.client import Client, eventually

ASYNC = {"Prefer": "wait=0, respond-async"}
LONG = json.dumps(trees.flat(100000))


def start(service, method, target, body):
    reply = service.call(method, target, body, ASYNC)
    assert reply.status == 202
    return reply.headers["Location"]


def ended(service, job):
    eventually(lambda: service.ok("GET", job)["state"] not in ("queued", "running"))
    return service.ok("GET", job)


def add(name):
    return {"ops": [{"op": "add", "parent": "/", "node": {"name": name, "value": 1}}]}


def test_job_stores_what_a_request_would(client, shop):
    job = ended(client, start(client, "POST", "/v1/layouts?width=300", shop))
    assert (job["state"], job["progress"], job["error"]) == ("done", 1, None)
    stored = client.ok("GET", f"/v1/layouts/{job['layout']}")
    assert stored["nodes"] == client.layout(shop, "width=300")["nodes"]


def test_failed_job_has_its_problem(client):
    job = ended(client, start(client, "POST", "/v1/layouts", [{"name": "a", "value": -1}]))
    assert (job["state"], job["error"]["where"]) == ("failed", {"node": "/a"})
    assert client.call("GET", "/v1/jobs/none").body["code"] == "unknown_job"


def test_running_job_reports_progress_lets_others_pass_and_can_be_cancelled(shop):
    with Client("--workers", "1") as service:
        job = start(service, "PUT", "/v1/layouts/a?quality=best", LONG)
        waiting = start(service, "PUT", "/v1/layouts/a", shop)
        assert eventually(lambda: service.ok("GET", job)["progress"]) < 1
        assert service.post(shop).status == 200
        assert [service.ok("GET", j)["state"] for j in (job, waiting)] == ["running", "queued"]
        assert service.ok("DELETE", job)["state"] == "cancelled"
        assert ended(service, waiting)["revision"] == 1
        assert service.ok("DELETE", waiting)["state"] == "done"


def test_work_past_the_deadline_fails(shop):
    with Client("--deadline", "0.05s") as service:
        job = ended(service, start(service, "POST", "/v1/layouts?quality=best", LONG))
        assert job["error"]["code"] == "deadline_passed"
        assert service.post(LONG, "quality=best").status == 504


@pytest.mark.parametrize("killed", [True, False])
def test_accepted_jobs_survive_a_restart_and_run_once_in_order(shop, tmp_path, killed):
    with Client("--store", tmp_path / "s") as service:
        path = service.create(shop)
        blocker = start(service, "PUT", f"{path}?quality=best", LONG)
        jobs = [start(service, "PATCH", path, add(name)) for name in "abc"]
        if killed:
            service.kill()
    with Client("--store", tmp_path / "s") as service:
        assert service.ok("DELETE", blocker)["state"] == "cancelled"
        assert [ended(service, job)["revision"] for job in jobs] == [2, 3, 4]
        assert [node["name"] for node in service.ok("GET", path)["nodes"][10:]] == list("abc")
