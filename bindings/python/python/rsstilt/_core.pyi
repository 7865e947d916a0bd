from typing import Any

__version__: str

def run(operation: str, arguments: tuple[tuple[str, object], ...]) -> dict[str, Any]: ...
