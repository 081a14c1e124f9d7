"""Writing a file so that the old one stays whole until the new one is complete."""

import os
import shutil
import uuid
from contextlib import suppress
from pathlib import Path

from bbs_engine import InputError


class SaveError(InputError):
    pass


def write_atomically(path: str | Path, content: bytes) -> None:
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{target.name[:80]}.{uuid.uuid4().hex[:8]}.tmp")
    existed = os.path.isfile(target)
    try:
        if existed and not os.access(target, os.W_OK):
            raise PermissionError(13, "The file is read-only")
        with open(draft, "xb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        if existed:
            with suppress(OSError):
                shutil.copymode(target, draft)
        os.replace(draft, target)
    except OSError as error:
        hint = (
            " If it is open in another program, close it there, or choose another folder."
            if isinstance(error, PermissionError)
            else ""
        )
        kept = " The existing file is unchanged." if existed else ""
        raise SaveError(f"Cannot write {path}: {error.strerror or error}.{hint}{kept}") from None
    finally:
        with suppress(OSError):
            draft.unlink()
