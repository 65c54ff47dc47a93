import pytest

from tests.review.books import BEARER, TOKEN


@pytest.fixture
def stranger(embedded):
    """A client without the token, of a server that has one."""
    client = embedded.client_with(staff_token=TOKEN, max_upload_mb=1)
    client.follow_redirects = False
    return client


@pytest.fixture
def staff(embedded):
    client = embedded.client_with(staff_token=TOKEN, max_upload_mb=1)
    client.headers.update(BEARER)
    client.base_url = client.base_url.join("/api/v1/staff")
    return client
