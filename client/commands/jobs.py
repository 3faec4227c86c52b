"""`arcfleet jobs`."""

import time

from client.commands import fleet
from client.output.console import console
from client.output.jobs import job_table, warn_if_stalled


def jobs(url: fleet.Url = None) -> None:
    """List the fleet's jobs, oldest first.

    \b
    Example:
      arcfleet jobs --url redis://redis.example:6379
    """
    with fleet.connect(url) as client:
        listed = client.jobs()
    if not listed:
        console.say("the fleet has no jobs; `arcfleet submit INPUT` adds one")
        return
    print("\n".join(job_table(listed, time.time())), flush=True)
    for job in listed:
        warn_if_stalled(job)
