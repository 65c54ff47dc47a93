"""Reading the XML that SRU and OAI-PMH answer with."""

from lxml import etree


def ask(library, path, client=None, **arguments):
    arguments = {name.rstrip("_"): value for name, value in arguments.items()}
    response = (client or library.client).get(path, params=arguments)
    assert response.status_code == 200, response.text
    return etree.fromstring(response.content)


def texts(root, name):
    return [each.text or "" for each in root.iter(f"{{*}}{name}")]


def children(parent):
    return [etree.QName(each).localname for each in parent]


def control_numbers(root):
    return root.xpath("//*[local-name() = 'controlfield'][@tag = '001']/text()")
