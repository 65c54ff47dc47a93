"""Turns texts into vectors, on the CPU.

    encoder = Encoder(find_model("sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2"))
    wildfires, incendios = encoder.encode(["wildfires", "incêndios florestais"])

A vector is one signed byte for each dimension. Only its direction counts.
"""

import shutil
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

import ctranslate2
import numpy as np
from filelock import FileLock
from huggingface_hub import cached_assets_path
from numpy.typing import NDArray
from tokenizers import CompiledTokenizer, Tokenizer, Truncation

from catalog.files import replace_file
from catalog.meaning.errors import first_line
from catalog.meaning.model_files import MAX_TOKENS, TOKENIZER, WEIGHTS, ModelFiles, unusable

Vectors = NDArray[np.int8]

# Larger batches no longer fit the processor's cache, and are slower.
_TOKENS_IN_A_BATCH = 768
_LARGEST_BYTE = 127
_ONE_WORD = 3  # Its token, between those that start and end a text.


class Encoder:
    """Threads may share one. It works on up to `threads` batches at once, one core for each."""

    def __init__(self, files: ModelFiles, threads: int = 1) -> None:
        self.files = files
        self._threads = threads
        try:
            self._model = _open_converted(files, threads)
            self._tokenizer = _tokenizer(files.folder / TOKENIZER)
        except Exception as error:  # Each of these libraries has its own errors for a bad file.
            raise unusable(files.name, first_line(error)) from None

    def has_word(self, word: str) -> bool:
        """Whether the vocabulary has it, or its singular, whole rather than in pieces."""
        forms = {word, word.removesuffix("s")}
        return any(len(self._tokenizer.encode(form).ids) == _ONE_WORD for form in forms)

    def encode(self, texts: Sequence[str]) -> Vectors:
        tokens = [self._tokenizer.encode(text).ids for text in texts]
        vectors = np.empty((len(texts), self.files.config["hidden_size"]), np.int8)

        def fill(batch: list[int]) -> None:
            output = self._model.forward_batch([tokens[number] for number in batch])
            for number, states in zip(batch, np.asarray(output.last_hidden_state), strict=True):
                mean = states[: len(tokens[number])].mean(axis=0)
                vectors[number] = np.rint(mean * (_LARGEST_BYTE / np.abs(mean).max()))

        if len(texts) == 1:  # A query, which should not wait for threads to start.
            fill([0])
        else:
            with ThreadPoolExecutor(self._threads) as pool:
                list(pool.map(fill, _batches_by_length(tokens)))
        return vectors


@lru_cache(maxsize=1)  # A multilingual one takes 300 MB and two seconds.
def _tokenizer(file: Path) -> CompiledTokenizer:
    tokenizer = Tokenizer.from_file(str(file))
    tokenizer.padding, tokenizer.truncation = None, Truncation(MAX_TOKENS)
    return tokenizer.compile()


def _batches_by_length(tokens: list[list[int]]) -> Iterator[list[int]]:
    """The texts' numbers. A batch is padded to its longest text, so like lengths go together."""
    batch: list[int] = []
    for number in sorted(range(len(tokens)), key=lambda each: len(tokens[each])):
        if batch and (len(batch) + 1) * len(tokens[number]) > _TOKENS_IN_A_BATCH:
            yield batch
            batch = []
        batch.append(number)
    if batch:
        yield batch


def _open_converted(files: ModelFiles, threads: int) -> ctranslate2.Encoder:
    """The 8-bit form is made once for each machine, and again if it is damaged."""
    models = cached_assets_path("fichario", subfolder="models")
    folder = models / files.fingerprint
    with suppress(RuntimeError, ValueError):
        return _open(folder, threads)
    with FileLock(models / "converting.lock"):
        with suppress(RuntimeError, ValueError):  # Another process may have just made it.
            return _open(folder, threads)
        from catalog.meaning.conversion import convert

        draft = folder.with_suffix(".new")
        draft.mkdir(exist_ok=True)
        convert(files.folder / WEIGHTS, files.config, draft)
        shutil.rmtree(folder, ignore_errors=True)
        replace_file(draft, folder)
    return _open(folder, threads)


def _open(folder: Path, threads: int) -> ctranslate2.Encoder:
    return ctranslate2.Encoder(str(folder), inter_threads=threads, intra_threads=1)
