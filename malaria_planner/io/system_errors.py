"""Says why the system refused a file. Python's own words for it are always English."""

import errno

from malaria_planner.base.language import _

# Translators: each of these follows a colon or stands in brackets, as the {reason} why a file cannot be used.
_REASONS = {
    errno.EACCES: _("permission denied"),
    errno.EPERM: _("permission denied"),
    errno.ENOENT: _("no such file or folder"),
    errno.EEXIST: _("a file has that name"),
    errno.EISDIR: _("it is a folder"),
    errno.ENOTDIR: _("a part of its path is not a folder"),
    errno.ENOSPC: _("the disk is full"),
    errno.EROFS: _("the disk is read-only"),
    errno.EIO: _("the disk or the network failed"),
}


def system_reason(error: OSError) -> str:
    return _REASONS.get(error.errno or 0) or error.strerror or str(error)
