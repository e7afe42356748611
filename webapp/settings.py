"""Settings, read from `ETCS_*` environment variables."""

import os
from typing import Annotated

from pydantic import Field
from pydantic_settings import BaseSettings, SettingsConfigDict


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="ETCS_", env_ignore_empty=True, frozen=True)

    workers: Annotated[int, Field(ge=1, le=64)] = min(4, os.cpu_count() or 1)
    threads: Annotated[int, Field(ge=1, le=64)] = 4
    cache_entries: Annotated[int, Field(ge=0)] = 256
    redis_url: Annotated[str, Field(pattern=r"^(rediss?|unix)://")] | None = None
    public_url: Annotated[str, Field(pattern=r"^https?://[^\s#]+$")] | None = None
    path_prefix: Annotated[str, Field(pattern=r"^[\w./-]*$")] = ""

    @property
    def root(self) -> str:
        """The path of the page, with a slash at both ends."""
        inner = self.path_prefix.strip("/")
        return f"/{inner}/" if inner else "/"
