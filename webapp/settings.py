"""Settings, read from `ETCS_*` environment variables. docs/deployment.md describes them."""

import os
import re
from typing import Annotated

from pydantic import AfterValidator, Field
from pydantic_settings import BaseSettings, SettingsConfigDict


def _redis_url(url: str) -> str:
    # Imported here, since the command is quicker without it.
    from redis import ConnectionPool, RedisError

    try:
        ConnectionPool.from_url(url).make_connection()  # which does not connect yet
    except (ValueError, TypeError, RedisError):
        raise ValueError("must be a Redis URL, such as redis://localhost:6379/0") from None
    return url


def _public_url(url: str) -> str:
    if not (re.fullmatch(r"https?://[^\s#?/][^\s#?]*", url) and url.isprintable()):
        raise ValueError("must be the page's address without ? or #, such as https://example.org/etcs/")
    return url


def _path_prefix(prefix: str) -> str:
    if not re.fullmatch(r"(/[\w-][\w.-]*)*/?", f"/{prefix.removeprefix('/')}", re.ASCII):
        raise ValueError("must be a path of letters, digits, dots, - and _, such as /tools/etcs")
    return prefix


class Settings(BaseSettings):
    """How the server runs."""

    model_config = SettingsConfigDict(env_prefix="ETCS_", env_ignore_empty=True, frozen=True)

    workers: Annotated[int, Field(ge=1, le=64)] = min(4, os.cpu_count() or 1)
    threads: Annotated[int, Field(ge=1, le=64)] = 8
    budget_s: Annotated[float, Field(gt=0, le=86_400)] = 10
    """The processor time that a page or a call of the API may take."""
    cache_entries: Annotated[int, Field(ge=0)] = 256
    redis_url: Annotated[str, AfterValidator(_redis_url)] | None = None
    public_url: Annotated[str, AfterValidator(_public_url)] | None = None
    """The whole address of the page as readers reach it, with any prefix."""
    find_address: bool = True
    """Whether links may use one of this machine's own addresses; a container's is of no use."""
    path_prefix: Annotated[str, AfterValidator(_path_prefix)] = ""

    @property
    def root(self) -> str:
        """The path of the page, with a slash at both ends."""
        inner = self.path_prefix.strip("/")
        return f"/{inner}/" if inner else "/"

    def local_url(self, host: str, port: int) -> str:
        """The page's address on the machine that listens on `host` and `port`."""
        name = {"": "127.0.0.1", "0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
        return f"http://{f'[{name}]' if ':' in name else name}:{port}{self.root}"
