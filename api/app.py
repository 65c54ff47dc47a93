"""The web application: its routes and what wraps them."""

import gc
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib.metadata import version

from fastapi import FastAPI
from starlette.middleware import Middleware
from starlette.middleware.cors import CORSMiddleware
from starlette.middleware.gzip import GZipMiddleware

from api import oai, openapi, operations, sru
from api.mending import IndexWatch
from api.middleware.headers import ResponseHeaders
from api.middleware.ignored import IgnoredParameters
from api.middleware.limits import MAX_BODY, Limits
from api.middleware.observation import Observation
from api.middleware.paths import Paths
from api.pages import routes as pages
from api.pages.assets import Assets
from api.pages.errors import handle_page_error
from api.responses import HANDLED, PROBLEMS
from api.staff import add_staff_routes
from api.v1 import lists, records, search
from catalog.catalogue import Catalogue
from catalog.live.asking import LiveStatus
from catalog.settings import Settings, read_settings
from catalog.usage.counting import SearchCounter


def create_app(settings: Settings | None = None) -> FastAPI:
    """Without settings, those of the environment and `fichario.toml`."""
    settings = settings or read_settings()
    catalogue = Catalogue(settings)
    counter = SearchCounter(catalogue)

    @asynccontextmanager
    async def lifespan(_app: FastAPI) -> AsyncIterator[None]:
        if catalogue.meaning:
            catalogue.meaning.warm_up()
        counter.start()
        yield
        counter.stop()
        catalogue.close()

    app = FastAPI(
        title="Fichário",
        summary="Search and display for a MARC 21 catalogue.",
        version=version("fichario"),
        docs_url=None,
        redoc_url=None,
        generate_unique_id_function=openapi.operation_id,
        lifespan=lifespan,
        middleware=_middleware(settings),
        exception_handlers=dict.fromkeys(HANDLED, handle_page_error),
    )
    app.state.catalogue = catalogue
    app.state.search_counter = counter
    app.state.index_watch = IndexWatch(catalogue)
    app.state.live_status = LiveStatus(settings)
    for router in (search.router, records.router, lists.router):
        app.include_router(router, responses=PROBLEMS)
    app.include_router(operations.router)
    app.include_router(openapi.router)
    app.include_router(sru.router)
    app.include_router(oai.router)
    add_staff_routes(app, settings)
    app.include_router(pages.router)
    app.mount("/static", Assets())
    openapi.describe_problems(app)
    return app


def create_served_app() -> FastAPI:
    """For a process that does nothing but serve."""
    app = create_app()
    app.state.index_watch.start_mending()
    # What is loaded by now lives for ever, and walking it at each collection stalls a search.
    gc.freeze()
    gc.set_threshold(20_000, 20, 50)
    return app


def _middleware(settings: Settings) -> list[Middleware]:
    """The outermost first."""
    max_upload = settings.max_upload_mb * 1_000_000 if settings.staff_token else MAX_BODY
    return [
        Middleware(Paths, prefix=settings.root_path),
        Middleware(Observation),
        Middleware(
            CORSMiddleware,
            allow_origins=settings.cors_origins,
            allow_headers=["If-None-Match"],
            expose_headers=["ETag", "Retry-After", "Ignored-Parameters"],
        ),
        Middleware(GZipMiddleware, minimum_size=500, compresslevel=3),
        Middleware(ResponseHeaders),
        Middleware(
            Limits, per_minute=settings.rate_limit, max_upload=max_upload, refuse=handle_page_error
        ),
        Middleware(IgnoredParameters),
    ]
