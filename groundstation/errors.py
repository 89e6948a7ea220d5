"""The two ways in which a job fails. Their text is for the user: what was wrong, where, and what to do."""


class InputError(Exception):
    """A file, option or name that cannot be used. Exit status 2."""


class JobError(Exception):
    """The input was sound, but the job could not be done. Exit status 1."""
