"""What the package raises and warns with."""


class BilevelError(Exception):
    """The base of every exception of this package."""


class ModelError(BilevelError, ValueError):
    """A model, an argument or an option that makes no sense."""


class UnsupportedError(ModelError):
    """A model of a class that is not solved, such as one with a nonconvex follower."""


class FileError(BilevelError, OSError):
    """A file that is missing or broken, or that could not be written."""


class NoSolutionError(BilevelError, RuntimeError):
    """A value was asked for, and no solve has given one."""


class SolverError(BilevelError, RuntimeError):
    """The library failed."""


class BilevelWarning(UserWarning):
    """Something in a model or file that is legal but probably not meant."""
