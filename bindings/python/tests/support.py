"""The command line that RSSTILT_BINARY names."""

import json
import os
import subprocess
from typing import Any

import pandas as pd


def cli(command: str, table: pd.DataFrame) -> Any:
    """None if it refuses."""
    arguments = [os.environ["RSSTILT_BINARY"], *command.split(), "-", "--json"]
    done = subprocess.run(arguments, input=table.to_csv(index=False), capture_output=True, text=True)
    assert done.returncode in (0, 1), done.stderr
    return json.loads(done.stdout) if done.returncode == 0 else None
