"""The way out: JSON routes, pages and library protocols."""

from starlette.convertors import register_url_convertor

from api.middleware.paths import IdConvertor

# Routes are compiled as their modules are imported, and write an id as {id:id}.
register_url_convertor("id", IdConvertor())
