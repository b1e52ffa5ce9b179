"""A client that holds every answer to openapi.json."""
import gzip
import json

import jsonschema

from support.service import LAYOUTS, ROOT, Service

OPENAPI = json.loads((ROOT / "api/openapi.json").read_text())
PROBLEM = {"content": {"application/problem+json": {
    "schema": {"$ref": "#/components/schemas/Problem"}}}}


def validate(value, schema):
    whole = {**schema, "components": OPENAPI["components"]}
    jsonschema.Draft202012Validator(whole).validate(value)


def checked(method, target, reply):
    """The reply with its body parsed."""
    operation = OPENAPI["paths"].get(target.partition("?")[0], {}).get(method.lower())
    described = operation["responses"][str(reply.status)] if operation else PROBLEM
    zipped = reply.headers["Content-Encoding"] == "gzip"
    body = json.loads(gzip.decompress(reply.body) if zipped else reply.body)
    validate(body, described["content"][reply.headers["Content-Type"]]["schema"])
    assert all(name in reply.headers for name in described.get("headers", {}))
    assert reply.status < 400 or body["status"] == reply.status
    return reply._replace(body=body)


class Client(Service):
    def call(self, method, target, body=None, headers=None):
        return checked(method, target, self.send(method, target, body, headers))

    def post(self, body, query="", headers=None):
        body = json.dumps(body) if isinstance(body, (dict, list)) else body
        return self.call("POST", f"{LAYOUTS}&{query}", body, headers)

    def layout(self, body, query=""):
        reply = self.post(body, query)
        assert reply.status == 200, reply.body
        return reply.body
