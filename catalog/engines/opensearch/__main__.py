"""`python -m catalog.engines.opensearch` rewrites `mappings/opensearch.json`."""

import mappings
from catalog.engines.opensearch.mapping import readable_definition

(mappings.FOLDER / "opensearch.json").write_text(readable_definition(), encoding="utf-8")
