"""A chunk as bytes, sealed with a checksum. Nothing in an entry is ever executed."""

import hashlib
import json

import numpy as np

from engine.model import State
from engine.record import COHORTS, LEDGER, SERIES, Record
from engine.simulation import Chunk

DIGEST_SIZE = 32
DTYPES = (SERIES, COHORTS, LEDGER, np.dtype(np.float64))


def pack(key: str, chunk: Chunk) -> bytes:
    arrays = (chunk.record.series, chunk.record.cohorts, chunk.record.ledger, chunk.state.cohorts)
    header = json.dumps(
        [chunk.start, chunk.end, chunk.seconds, chunk.state.resource, [a.shape for a in arrays]]
    )
    # Padding keeps the arrays aligned when they are read in place.
    line = header.ljust(len(header) // 8 * 8 + 7) + "\n"
    body = b"".join([line.encode(), *(array.reshape(-1).view(np.uint8).data for array in arrays)])
    return _digest(key, body) + body


def unpack(key: str, entry: object) -> Chunk | None:
    """None if the entry is missing, damaged or another key's."""
    if not isinstance(entry, bytes) or entry[:DIGEST_SIZE] != _digest(key, memoryview(entry)[DIGEST_SIZE:]):
        return None
    offset = entry.index(b"\n", DIGEST_SIZE) + 1
    start, end, seconds, resource, shapes = json.loads(entry[DIGEST_SIZE:offset])
    arrays = []
    for dtype, shape in zip(DTYPES, shapes, strict=True):
        arrays.append(np.frombuffer(entry, dtype, int(np.prod(shape)), offset).reshape(shape))
        offset += arrays[-1].nbytes
    return Chunk(start, end, Record(*arrays[:3]), State(resource, arrays[3]), seconds)


def _digest(key: str, body: bytes | memoryview) -> bytes:
    digest = hashlib.sha256(key.encode())
    digest.update(body)
    return digest.digest()
