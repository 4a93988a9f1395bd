"""The page's requests, without a browser."""

import base64
import itertools

from calcdoc.web.server import create_app

HERE = "http://127.0.0.1:8765"


class Page:
    def __init__(self, *arguments):
        self.client = create_app(*arguments).test_client()
        self.numbers = itertools.count()
        self.html = {}

    def post(self, route, **body):
        files = {
            name: {"text": x} if isinstance(x, str) else {"data": base64.b64encode(x).decode()}
            for name, x in body.get("files", {}).items()
        }
        return self.client.post(f"/_/{route}", json=body | {"files": files}, base_url=HERE)

    def work(self, files, disk=None, **view):
        """The first of the files is the input."""
        self.number = next(self.numbers)
        job = {"name": next(iter(files)), "files": files, "disk": disk}
        response = self.post("work", **job, tab="t", number=self.number, view=view)
        assert response.status_code == 200, response.text
        return response.json

    def preview(self, files, **view):
        """As a browser would have it: a block whose key it knows is never fetched again."""
        answer = self.work(files, have=list(self.html), **view)
        self.html |= answer["preview"]["blocks"]
        first, *slots = answer["preview"]["frame"].split('<x-block data-key="')
        slots = [slot.split('">', 1) for slot in slots]
        while missing := [key for key, _ in slots if key not in self.html]:
            self.html |= self.post("blocks", tab="t", number=self.number, keys=missing).json
        return answer, first + "".join(self.html[key] + rest for key, rest in slots)


def calc_at(index, file="job.toml"):
    return {"kind": "calc", "file": file, "index": index}
