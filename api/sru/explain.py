"""The ZeeRex record in which the server describes itself."""

from urllib.parse import urlsplit

from api.sru.clauses import RELATIONS
from api.sru.indexes import Index, context_sets, indexes
from api.xml_protocols import element, leaf
from catalog.search.searching import MAX_LIMIT
from catalog.settings import Settings

ZEEREX = "http://explain.z3950.org/dtd/2.0/"
MARCXML = "info:srw/schema/1/marcxml-v1.1"
DUBLIN_CORE = "info:srw/schema/1/dc-v1.1"
DEFAULT_RECORDS = 10

_SCHEMAS = (("marcxml", MARCXML, "MARCXML"), ("dc", DUBLIN_CORE, "Dublin Core"))


def explain_record(settings: Settings, site: str, version: str) -> str:
    address = urlsplit(site)
    host, _, port = address.netloc.rpartition(":")
    if not host or not port.isdigit():
        host, port = address.netloc, "443" if address.scheme == "https" else "80"
    server = {"protocol": "SRU", "version": version, "transport": address.scheme}
    return element(
        "explain",
        element(
            "serverInfo",
            leaf("host", host),
            leaf("port", port),
            leaf("database", f"{address.path}/sru".lstrip("/")),
            attributes=server | {"method": "GET POST"},
        ),
        element(
            "databaseInfo",
            leaf("title", settings.library_name),
            leaf("contact", settings.admin_email) if settings.admin_email else "",
        ),
        element(
            "indexInfo",
            *(
                element("set", attributes={"name": name, "identifier": uris[0]})
                for name, uris in context_sets().items()
            ),
            *map(_index, indexes()),
        ),
        element(
            "schemaInfo",
            *(
                element(
                    "schema", leaf("title", title), attributes={"name": name, "identifier": uri}
                )
                for name, uri, title in _SCHEMAS
            ),
        ),
        element(
            "configInfo",
            leaf("default", DEFAULT_RECORDS, type="numberOfRecords"),
            leaf("default", "marcxml", type="retrieveSchema"),
            leaf("default", "dc", type="contextSet"),
            leaf("setting", MAX_LIMIT, type="maximumRecords"),
            *(leaf("supports", relation, type="relation") for relation in RELATIONS),
            leaf("supports", "*", type="maskingCharacter"),
        ),
        attributes={"xmlns": ZEEREX},
    )


def _index(index: Index) -> str:
    uses = {"search": index.kind != "order", "scan": index.browse, "sort": index.sort}
    names = [name.split(".") for name in index.names]
    return element(
        "index",
        leaf("title", index.title),
        *(element("map", leaf("name", name, set=prefix)) for prefix, name in names),
        attributes={use: "true" if can else "false" for use, can in uses.items()},
    )
