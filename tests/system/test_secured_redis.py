"""Passwords, ACL users and TLS, against the system's redis-server and the files in deploy/."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from client import Client, FleetUnreachableError
from tests.system import problems
from tests.system.rig import ARCFLEET, eventually, free_port

DEPLOY = Path(__file__).parents[2] / "deploy"

pytestmark = pytest.mark.skipif(
    not (shutil.which("redis-server") and shutil.which("openssl")) and not os.environ.get("CI"),
    reason="needs redis-server and openssl",
)


def certificate(folder, name):
    key, cert = folder / f"{name}.key", folder / f"{name}.crt"
    request = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2"
    subject = "-subj /CN=test -addext subjectAltName=IP:127.0.0.1"
    command = [*request.split(), *subject.split(), "-keyout", key, "-out", cert]
    subprocess.run(command, check=True, capture_output=True)
    return key, cert


def start_deployed_server(rig, options):
    acl = rig.folder / "users.acl"
    acl.write_text((DEPLOY / "users.acl").read_text().replace("CHANGE-ME", "hunter2"))
    local = f"--bind 127.0.0.1 --dir {rig.folder} --aclfile {acl}"
    server = rig.spawn("redis-server", DEPLOY / "redis.conf", *local.split(), *options.split())
    eventually(lambda: re.search(rf"(?m)^{server.pid}:.*Ready to accept", rig.log.read_text()))
    return server


def test_celerys_own_command_needs_no_more_rights_than_the_acl_user_has(rig):
    port = free_port()
    start_deployed_server(rig, f"--port {port}")
    url = f"redis://arcfleet:hunter2@127.0.0.1:{port}/5"
    celery = Path(ARCFLEET).with_name("celery")
    worker = rig.spawn(celery, "-A", "worker", "worker", "-c", 1, env={"ARCFLEET_URL": url})
    with Client(url) as client:
        job = client.submit(list(problems.puzzles(1)) * 5000)  # large enough to be deposited
        eventually(lambda: job.status().state == "done" or worker.poll() is not None)
        assert (job.status().sat, worker.poll()) == (5000, None)


def test_a_fleet_runs_over_tls_as_an_acl_user_and_checks_the_certificate(rig):
    port = free_port()
    key, cert = certificate(rig.folder, "server")
    _, stranger = certificate(rig.folder, "stranger")
    tls = f"--tls-port {port} --tls-cert-file {cert} --tls-key-file {key} --tls-auth-clients no"
    start_deployed_server(rig, f"--port 0 {tls}")

    def url(password="hunter2", host="127.0.0.1", authority=cert):
        return f"rediss://arcfleet:{password}@{host}:{port}/1?ssl_ca_certs={authority}"

    rig.spawn(ARCFLEET, "worker", "--concurrency", 2, env={"ARCFLEET_URL": url()})
    with Client(url()) as client:
        eventually(client.workers)
        job = client.submit([problems.queens(10)], all=True)
        assert len(next(job.results()).solutions) == 724
        job.delete()

    for wrong in url(authority=stranger), url(host="localhost"):
        with pytest.raises(FleetUnreachableError, match="certificate"):
            Client(wrong)
    refused = rig.run("jobs", "--url", url(password="hunter3"))
    assert (refused.returncode, "password" in refused.stderr) == (4, True)
    assert "hunter" not in refused.stderr + rig.log.read_text()


def test_a_job_outlives_a_restart_and_the_default_user_stays_locked_out(rig):
    port = free_port()
    server = start_deployed_server(rig, f"--port {port}")
    with Client(f"redis://arcfleet:hunter2@127.0.0.1:{port}") as client:
        job = client.submit(problems.puzzles(3))
        server.terminate()
        server.wait()
        start_deployed_server(rig, f"--port {port}")
        assert job.status().total == 3
    for login in "", "default:any@":
        with pytest.raises(FleetUnreachableError, match="password"):
            Client(f"redis://{login}127.0.0.1:{port}")
