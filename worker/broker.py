"""Celery's configuration. Its one message is written in lua/lib/wake.lua."""

from celery import Celery
from celery.loaders.app import AppLoader

from worker.address import Address
from worker.settings import Settings
from worker.store import CONNECT_SECONDS, REPLY_SECONDS

TASK = "arcfleet.work"
QUEUE = "queue"


def make_app(address: Address, settings: Settings) -> Celery:
    # Given by name, the loader would be imported with the current folder on sys.path.
    app = Celery("arcfleet", set_as_current=False, fixups=[], loader=AppLoader, backend="disabled")
    app.conf.update(
        broker_url=address.broker_url(),
        broker_use_ssl=address.tls,
        broker_transport_options={
            "global_keyprefix": settings.prefix,
            # The ledger redelivers, so Celery need not track what it has handed out.
            "ack_emulation": False,
            "priority_steps": [0],
            "socket_connect_timeout": CONNECT_SECONDS,
            "socket_timeout": REPLY_SECONDS,
            "health_check_interval": REPLY_SECONDS,
            "max_retries": 0,
        },
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        broker_channel_error_retry=True,
        task_default_queue=QUEUE,
        task_serializer="msgpack",
        accept_content=["msgpack"],
        task_ignore_result=True,
        # With late acknowledgement, a worker that holds a task exits when Redis restarts.
        task_acks_late=False,
        worker_disable_prefetch=True,
        worker_prefetch_multiplier=1,
        worker_enable_prefetch_count_reduction=False,
        worker_enable_remote_control=False,
        worker_cancel_long_running_tasks_on_connection_loss=False,
        worker_lost_wait=0.2,
        worker_proc_alive_timeout=30,
    )
    return app
