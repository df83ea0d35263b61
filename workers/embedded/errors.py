"""The one exception of this package."""


class CannotStart(Exception):
    """Why the embedded server cannot be started, and what to do about it, in words for whoever runs the service."""
