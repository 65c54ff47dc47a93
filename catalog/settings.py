"""Settings, from flags, then `FICHARIO_*` variables, then `fichario.toml` in the current folder."""

from pathlib import Path

from pydantic import Field, SecretStr
from pydantic_settings import BaseSettings, SettingsConfigDict


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="FICHARIO_", env_ignore_empty=True)

    home: Path = Path("fichario-data")
    opensearch_url: SecretStr | None = None  # Secret, because a URL can hold a password.
    index: str = Field("fichario", pattern=r"^[a-z0-9][a-z0-9_-]{0,99}$")
    opensearch_user: str | None = None
    opensearch_password: SecretStr | None = None
    opensearch_ca_file: Path | None = None
    opensearch_verify_tls: bool = True
    opensearch_shards: int = Field(1, ge=1)
    opensearch_replicas: int = Field(0, ge=0)
    search_timeout: float = Field(10, gt=0)
