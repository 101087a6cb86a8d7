"""A browser without scripts, which follows a launch step by step."""

from html.parser import HTMLParser

import httpx
from fastapi.testclient import TestClient


class Page(HTMLParser):
    """The links of a page, and the address and hidden fields of its form."""

    def __init__(self, response):
        super().__init__()
        self.links, self.hidden, self.form = [], {}, {}
        self.feed(response.text)

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        if tag == "a":
            self.links.append(attrs["href"])
        elif tag == "form":
            self.form = attrs
        elif attrs.get("type") == "hidden":
            self.hidden[attrs["name"]] = attrs["value"]


class Visitor(TestClient):
    def __init__(self, site, lms, base_url="https://testserver"):
        super().__init__(site.app, base_url=base_url, follow_redirects=False)
        self.lms = lms

    def authorization(self, login):
        """The query with which the tool sends the browser to the LMS."""
        response = self.get("/lti/login", params=login, headers={"Sec-Fetch-Dest": "document"})
        assert response.status_code == 303, response.text
        return dict(httpx.URL(response.headers["location"]).params)

    def fields(self, claims):
        return self.lms.launch_fields(self.authorization(self.lms.login(claims)))

    def launch(self, claims):
        return self.post("/lti/launch", data=self.fields(claims))

    def choose(self, claims, **choice):
        """Makes a deep link, and returns its item as the LMS took it."""
        answer = Page(self.post("/lti/link", data=Page(self.launch(claims)).hidden | choice))
        httpx.post(answer.form["action"], data=answer.hidden).raise_for_status()
        return self.lms.items[-1]
