import re

import pytest
from fastapi.routing import iter_route_contexts

from api.staff.access import FREE_GUESSES
from api.staff.sessions import SESSION_COOKIE
from tests.review.books import BEARER, TOKEN, vidas


def routes(client, prefix):
    found = [
        (method, re.sub(r"\{.*?\}", "1", route.path))
        for route in iter_route_contexts(client.app.routes)
        if (route.path or "").startswith(prefix)
        for method in route.methods
    ]
    return [route for route in found if route[1] != "/staff/sign-in"]


def form_token(response):
    return re.search(r'name="csrf" value="(\w+)"', response.text)[1]


def sign_in(client, token=TOKEN, root="", **fields):
    csrf = form_token(client.get(f"{root}/staff/sign-in"))
    form = {"token": token, "csrf": csrf, **fields}
    return client.post(f"{root}/staff/sign-in", data=form, follow_redirects=False)


def test_every_api_route_demands_the_token(stranger):
    found = routes(stranger, "/api/v1/staff")
    assert ("POST", "/api/v1/staff/loads") in found
    sign_in(stranger)  # A session is for the pages alone.
    for method, path in found:
        for headers in ({}, {"Authorization": "Bearer errada"}, {"Authorization": TOKEN}):
            response = stranger.request(method, path, headers=headers, content="{not json")
            assert response.status_code == 401, (method, path)
            assert response.headers["www-authenticate"] == "Bearer"
        allowed = stranger.request(method, path, headers=BEARER)
        assert allowed.status_code not in (401, 429, 500), (method, path)
        assert allowed.headers["cache-control"] == response.headers["cache-control"] == "no-store"


def test_every_page_demands_a_session_and_every_form_its_token(stranger, embedded):
    found = routes(stranger, "/staff")
    assert ("POST", "/staff/decisions") in found
    for method, path in found:
        response = stranger.request(method, path)
        assert response.headers["location"].startswith("/staff/sign-in"), path
    other = embedded.client_with(staff_token=TOKEN)
    sign_in(stranger), sign_in(other)
    for method, path in found:
        for form in ({}, {"csrf": form_token(other.get("/staff/"))}) if method == "POST" else ():
            assert stranger.post(path, data=form).status_code == 403, path
        assert stranger.request(method, path).headers["cache-control"] == "no-store"


@pytest.mark.parametrize("token", [None, "  "])
def test_without_a_token_there_are_no_staff_routes(embedded, token):
    client = embedded.client_with(staff_token=token)
    assert routes(client, "/api/v1/staff") == routes(client, "/staff") == []
    assert client.get("/staff/sign-in").status_code == 404


def test_openapi_describes_the_token_and_the_answers(stranger):
    paths = stranger.get("/openapi.json").json()["paths"]
    operations = [op for path, ops in paths.items() if "/staff" in path for op in ops.values()]
    assert len(operations) == len(routes(stranger, "/api/v1/staff"))
    for operation in operations:
        assert operation["security"] == [{"staffToken": []}]
        assert "application/problem+json" in operation["responses"]["4XX"]["content"]


def test_an_upload_is_refused_unread(stranger):
    def body():
        raise AssertionError("The body was read.")
        yield

    assert stranger.post("/api/v1/staff/loads", content=body()).status_code == 401
    assert stranger.post("/staff/loads", content=body()).status_code == 303


def test_guesses_at_either_door_slow_both_and_spare_sessions(stranger):
    sign_in(stranger)
    session = stranger.cookies.pop(SESSION_COOKIE)
    for guess in range(FREE_GUESSES // 2):
        assert sign_in(stranger, f"errada-ç-{guess}").status_code == 403
        stranger.get("/api/v1/staff/status", headers={"Authorization": f"Bearer {guess}"})
    refused = stranger.get("/api/v1/staff/status", headers=BEARER)
    assert (refused.status_code, int(refused.headers["retry-after"]) > 0) == (429, True)
    assert sign_in(stranger).status_code == 429
    stranger.cookies.set(SESSION_COOKIE, session)
    assert stranger.get("/staff/").status_code == 200


def test_signing_in_needs_the_forms_own_token(stranger):
    assert stranger.post("/staff/sign-in", data={"token": TOKEN}).status_code == 403
    assert SESSION_COOKIE not in stranger.cookies


def test_a_session_holds_in_any_worker_until_it_expires_ends_or_the_token_changes(
    stranger, embedded
):
    def opens(cookie, token=TOKEN):
        headers = {"Cookie": f"{SESSION_COOKIE}={cookie}"}
        client = embedded.client_with(staff_token=token)
        return client.get("/staff/", headers=headers, follow_redirects=False).status_code == 200

    sign_in(stranger)
    cookie = stranger.cookies[SESSION_COOKIE]
    assert opens(cookie)
    assert not opens(cookie, token="outra")
    assert not opens("9" + cookie)
    assert not opens(stranger.app.state.staff_access.new_session(seconds=-1))
    stranger.post("/staff/sign-out", data={"csrf": form_token(stranger.get("/staff/"))})
    assert not opens(cookie)


def test_the_cookie_and_the_links_keep_to_the_prefix_and_to_https(embedded):
    embedded.load(vidas("a/1"), vidas("b"))
    client = embedded.client_with(staff_token=TOKEN, root_path="/acervo")
    client.base_url = "https://testserver"
    response = sign_in(client, root="/acervo", next="/staff/duplicates?at=1")
    attributes = set(response.headers["set-cookie"].split("; "))
    assert {"HttpOnly", "Secure", "SameSite=lax", "Path=/acervo/staff"} <= attributes
    assert response.headers["location"] == "/acervo/staff/duplicates?at=1"
    page = client.get(response.headers["location"]).text
    addresses = re.findall(r'(?:href|src|action)="([^"#]+)"', page)
    assert "/acervo/staff/records/a%2F1" in addresses
    assert all(address.startswith("/acervo/") for address in addresses)


@pytest.mark.parametrize("wanted", ["//example.invalid", "/search", "/staff/..//example.invalid"])
def test_signing_in_leads_only_to_staff_pages(stranger, wanted):
    assert sign_in(stranger, next=wanted).headers["location"] == "/staff/"


def test_record_text_stays_text_on_every_page(stranger, embedded):
    odd = "<b>x</b>\"'"
    embedded.load(vidas(odd, f"020 ## $a1{odd}", f"500 ## $a{odd}"), vidas("b"), vidas("c"))
    sign_in(stranger)
    form = {"verdict": "same", "ids": [odd, "b"], "keep": odd}
    stranger.post("/staff/decisions", data=form | {"csrf": form_token(stranger.get("/staff/"))})
    for path in ("duplicates?decided=1", "decisions", "decisions/1", f"records/{odd}"):
        page = stranger.get(f"/staff/{path}").text
        assert "&lt;b&gt;" in page, path
        assert "<b>" not in page, path
