"""A client that holds every answer to openapi.json."""
import gzip
import json
import re
import time
import uuid

import jsonschema

from support.service import LAYOUTS, ROOT, Service

OPENAPI = json.loads((ROOT / "api/openapi.json").read_text())


def resolved(value):
    if "$ref" not in value:
        return value
    kind, name = value["$ref"].split("/")[2:]
    return OPENAPI["components"][kind][name]


def validate(value, schema):
    whole = {**schema, "components": OPENAPI["components"]}
    jsonschema.Draft202012Validator(whole).validate(value)


def checked(method, target, reply):
    """The reply with its body parsed."""
    path = re.sub(r"^(/v1/\w+/)[^/]+", r"\1{id}", target.partition("?")[0])
    operation = OPENAPI["paths"].get(path, {}).get(method.lower())
    described = (resolved(operation["responses"][str(reply.status)]) if operation
                 else OPENAPI["components"]["responses"]["Problem404"])
    assert all(name in reply.headers for name in described.get("headers", {}))
    if "content" not in described:
        assert reply.body == b""
        return reply
    zipped = reply.headers["Content-Encoding"] == "gzip"
    body = gzip.decompress(reply.body) if zipped else reply.body
    content = described["content"][reply.headers["Content-Type"]]
    if "schema" in content:
        body = json.loads(body)
        validate(body, content["schema"])
    assert reply.status < 400 or body["status"] == reply.status
    return reply._replace(body=body)


class Client(Service):
    def call(self, method, target, body=None, headers=None):
        body = json.dumps(body) if isinstance(body, (dict, list)) else body
        return checked(method, target, self.send(method, target, body, headers))

    def post(self, body, query="", headers=None):
        return self.call("POST", f"{LAYOUTS}&{query}", body, headers)

    def layout(self, body, query=""):
        return self.ok("POST", f"{LAYOUTS}&{query}", body)

    def ok(self, method, target, body=None, headers=None):
        reply = self.call(method, target, body, headers)
        assert reply.status < 300, reply.body
        return reply.body

    def create(self, tree, query=""):
        """The path of a new layout."""
        path = f"/v1/layouts/{uuid.uuid4()}"
        self.ok("PUT", f"{path}?{query}", tree)
        return path

    def patch(self, path, *ops):
        return self.ok("PATCH", path, {"ops": ops})


def eventually(probe):
    """The first true result."""
    for _ in range(6000):
        if result := probe():
            return result
        time.sleep(0.02)
    raise AssertionError("it never happened")
