"""A Dask cluster as an executor."""

from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from importlib.metadata import version

from gearforge.errors import BuildError, DesignError

_PATIENCE = 10  # seconds for the scheduler to answer, and for a first worker to join


@contextmanager
def cluster(address: str) -> Iterator[tuple[Executor, int]]:
    """The executor of the scheduler at `address`, and the number of samples that it can build at once."""
    try:
        from distributed import Client
        from distributed.comm import parse_address, parse_host_port
    except ImportError:
        raise DesignError('--scheduler needs Dask: pip install "dask[distributed]", or leave it out.') from None
    try:
        if not parse_host_port(parse_address(address)[1])[0]:
            raise ValueError("it names no host")
        client = Client(address, timeout=_PATIENCE, set_as_default=False)
    except ValueError as error:
        raise DesignError(f"--scheduler: {address!r} is no address ({error}); write tcp://HOST:PORT.") from None
    except (OSError, RuntimeError):
        raise BuildError(f"--scheduler: nothing answers at {address}. Check that `dask scheduler` runs.") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_PATIENCE)
        except TimeoutError:
            raise BuildError(f"--scheduler: {address} has no workers; start some with `dask worker`.") from None
        own = version("gearforge")
        for worker, found in client.run(version, "gearforge", on_error="return").items():
            if found != own:
                raise BuildError(f"--scheduler: the worker {worker} lacks gearforge {own}; install that version on it.")
        executor = client.get_executor(pure=False)
        try:
            yield executor, sum(client.nthreads().values())
        finally:
            executor.shutdown(wait=False)
