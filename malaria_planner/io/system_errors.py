"""Says why the system refused a file. Python's own words for it are always English."""

import errno

from malaria_planner.base.language import _


def system_reason(error: OSError) -> str:
    # Not a constant: this module loads with the preferences, before the language is chosen.
    # Translators: each of these follows a colon or stands in brackets, as the {reason} why a file cannot be used.
    reasons = {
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
    return reasons.get(error.errno or 0) or error.strerror or str(error)
