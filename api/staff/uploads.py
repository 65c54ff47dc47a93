"""From a request's body to a load job."""

import shutil
from collections.abc import Mapping
from typing import Annotated

from fastapi import Request
from fastapi.concurrency import run_in_threadpool
from pydantic import AfterValidator, BaseModel, ConfigDict, Field, ValidationError
from starlette.datastructures import FormData, UploadFile

from api.context import LangParameter
from catalog.errors import BadRequestError, FicharioError
from catalog.marc.profiles import BUILT_IN
from indexer.jobs.folder import Job
from indexer.jobs.queue import Jobs
from indexer.readers.decoding import codec_name
from indexer.storing import LoadOptions

MAX_FILES = 20


def _built_in(name: str) -> str:
    if name and name not in BUILT_IN:
        raise ValueError(f"must be one of {', '.join(BUILT_IN)}")
    return name


def _readable(encoding: str) -> str:
    try:
        return encoding and codec_name(encoding) and encoding
    except FicharioError as error:
        raise ValueError(str(error)) from None


class LoadParameters(BaseModel):
    # A mistyped `dry_run` must not become a real load.
    model_config = ConfigDict(extra="forbid")

    source: str = Field(
        "", pattern=r"^[A-Za-z0-9_.-]{0,64}$", description="Keeps these ids apart, as NAME:id."
    )
    profile: Annotated[str, AfterValidator(_built_in)] = Field(
        "", description=f"One of {', '.join(BUILT_IN)}. Without it, the source's own or a guess."
    )
    encoding: Annotated[str, Field(max_length=40), AfterValidator(_readable)] = Field(
        "", description="Overrides detection: marc-8, cp1252…"
    )
    full: bool = Field(False, description="This is the whole source: delete what is absent.")
    force: bool = Field(False, description="Allow large deletions and older versions.")
    dry_run: bool = Field(False, description="Report, and change nothing.")
    filename: str = Field("", max_length=500, description="What the report calls a raw body.")
    lang: LangParameter = None

    def options(self) -> LoadOptions:
        flags = (self.full, self.force, self.dry_run)
        return LoadOptions(self.source, self.profile or None, self.encoding or None, *flags)

    def with_fields(self, fields: Mapping[str, object]) -> "LoadParameters":
        try:
            return LoadParameters.model_validate({**self.model_dump(), **fields})
        except ValidationError as error:
            fault = error.errors()[0]
            name = str(fault["loc"][0]) if fault["loc"] else "body"
            raise BadRequestError(name, fault["msg"].removeprefix("Value error, ")) from None


async def submit_body(jobs: Jobs, request: Request, parameters: LoadParameters) -> Job:
    with jobs.upload() as upload:
        with upload.path_for(parameters.filename).open("wb") as file:
            async for chunk in request.stream():
                await run_in_threadpool(file.write, chunk)
        return jobs.submit(upload, parameters.options())


def submit_form(jobs: Jobs, form: FormData, parameters: LoadParameters) -> Job:
    """The form's files, in order, as one load. Its other fields are options."""
    parts = [(name, value) for name, value in form.multi_items() if name not in ("csrf", "file")]
    options = parameters.with_fields({k: v for k, v in parts if isinstance(v, str)}).options()
    with jobs.upload() as upload:
        for _, sent in form.multi_items():
            if isinstance(sent, UploadFile):
                with upload.path_for(sent.filename or "").open("wb") as file:
                    shutil.copyfileobj(sent.file, file)
        return jobs.submit(upload, options)
