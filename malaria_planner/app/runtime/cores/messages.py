"""What passes down the pipes between the program and its own workers. None of it is kept, or comes from a file."""

import copyreg
import io
import pickle
from typing import IO, Any

from malaria_planner.models import catalogue
from malaria_planner.models.declaration import Model

GREETING = b"malaria-planner worker\n"
FAILED = b""  # in place of a result
PROGRESS = b"progress "  # before a fraction and a text

_LENGTH_BYTES = 8


def encoded(value: object) -> bytes:
    pickler = pickle.Pickler(buffer := io.BytesIO(), pickle.HIGHEST_PROTOCOL)
    pickler.dispatch_table = {**copyreg.dispatch_table, Model: _by_name}
    pickler.dump(value)
    return buffer.getvalue()


def decoded(message: bytes) -> Any:
    return pickle.loads(message)


def send(pipe: IO[bytes], message: bytes) -> None:
    pipe.write(len(message).to_bytes(_LENGTH_BYTES))
    pipe.write(message)
    pipe.flush()


def receive(pipe: IO[bytes]) -> bytes:
    """Raises EOFError once the other process has ended."""
    return _exactly(pipe, int.from_bytes(_exactly(pipe, _LENGTH_BYTES)))


def _exactly(pipe: IO[bytes], count: int) -> bytes:
    if len(found := pipe.read(count)) < count:
        raise EOFError
    return found


def _by_name(model: Model) -> tuple[Any, ...]:
    if catalogue.models().get(model.name) is not model:
        raise pickle.PicklingError(f"Other processes do not know the model {model.name}.")
    return catalogue.find_model, (model.name,)
