"""The pages for sending a file and following its load."""

from fastapi import Request, Response
from fastapi.concurrency import run_in_threadpool

from api.context import language_of, settings_of
from api.staff.loads import load_rejects
from api.staff.sessions import desk_router, go_to, page
from api.staff.uploads import LoadParameters, submit_form
from catalog.errors import BadRequestError
from catalog.marc.profiles import BUILT_IN
from catalog.store.database import Store, has_store
from catalog.store.sources import sources
from indexer.jobs.queue import Jobs

router = desk_router()

_FIELDS_EXPLAINED = ("file", "source")


def _loads_page(request: Request, given: dict[str, object], at_fault: str = "") -> Response:
    settings, known = settings_of(request), []
    if has_store(settings.home):
        with Store(settings.home) as store:
            known = list(filter(None, sources(store)))
    jobs = Jobs(settings).latest(20, language_of(request))
    choices = {"sources": known, "profiles": BUILT_IN, "given": given, "at_fault": at_fault}
    return page(request, "loads", 400 if at_fault else 200, jobs=jobs, **choices)


@router.get("/loads")
def loads(request: Request) -> Response:
    return _loads_page(request, {})


@router.post("/loads")
async def start_load(request: Request) -> Response:
    jobs, form = Jobs(settings_of(request)), await request.form()
    await run_in_threadpool(jobs.check_ready)
    try:
        job = await run_in_threadpool(submit_form, jobs, form, LoadParameters.model_validate({}))
    except BadRequestError as error:
        if error.parameter not in _FIELDS_EXPLAINED:
            raise
        return await run_in_threadpool(_loads_page, request, dict(form), error.parameter)
    return go_to(request, f"/staff/loads/{job.id}")


@router.get("/loads/{job}")
def load(request: Request, job: str) -> Response:
    return page(request, "load", job=Jobs(settings_of(request)).job(job, language_of(request)))


router.get("/loads/{job}/rejects")(load_rejects)
